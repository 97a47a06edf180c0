import type { Charset } from './charset.ts';
import { ASCII_LINE_ENDS } from './line-ends.ts';
import { scannedCharset } from './scanned-charset.ts';

const FIRST_SYLLABLE = 0xac00;
const LAST_SYLLABLE = 0xd7a3;

/** The code unit of each pair of bytes, or 0. */
function makeTable(): Uint16Array {
  const table = new Uint16Array(0x10000);
  const decoder = new TextDecoder('euc-kr');
  for (let lead = 0xa1; lead <= 0xfe; lead++) {
    for (let trail = 0xa1; trail <= 0xfe; trail++) {
      const unit = decoder.decode(Uint8Array.of(lead, trail)).charCodeAt(0);
      if (unit !== 0xfffd) table[(lead << 8) | trail] = unit;
    }
  }
  // The euro and registered signs, which KS X 1001 gained in 1998.
  table.set([0x20ac, 0xae], 0xa2e6);
  // Windows puts the syllables that KS X 1001 lacks, in their order, in the pairs that it leaves free.
  const standard = new Set(table);
  let pair = 0x8140;
  for (let syllable = FIRST_SYLLABLE; syllable <= LAST_SYLLABLE; syllable++) {
    if (standard.has(syllable)) continue;
    do pair++;
    while (!isExtension(pair >> 8, pair & 0xff));
    table[pair] = syllable;
  }
  return table;
}

function isExtension(lead: number, trail: number): boolean {
  const isLetter = (trail >= 0x41 && trail <= 0x5a) || (trail >= 0x61 && trail <= 0x7a);
  return isLetter || (trail >= 0x81 && trail <= (lead < 0xa1 ? 0xfe : 0xa0));
}

/** `euc-kr` as the Encoding Standard has it: code page 949. Node's decoder lacks 8,822 syllables. */
export function eucKrCharset(): Charset {
  const table = makeTable();
  return scannedCharset('euc-kr', ASCII_LINE_ENDS, (data, at, end, units) => {
    const lead = data[at]!;
    if (lead < 0x80) {
      units.add(lead);
      return 1;
    }
    const trail = at + 1 < end ? data[at + 1]! : 0;
    const unit = table[(lead << 8) | trail]!;
    if (unit === 0) return trail < 0x80 || lead === 0x80 || lead === 0xff ? -1 : -2;
    units.add(unit);
    return 2;
  });
}
