import { decodeCodePoint } from '@x/bytebuf/internal';
import { findMark, sourceMarks } from './marks.ts';

/** How many bytes decide the text type. */
export const TEXT_SAMPLE_BYTES = 4096;

/**
 * What kind of text some bytes look like. `'latin-1'` stands for all of ISO 8859, and
 * `'extended-ascii'` for code pages that also use 0x80 to 0x9F, such as windows-1252. UTF-7, UTF-16
 * and UTF-32 are known only by their byte-order mark.
 */
export type TextType =
  | 'binary'
  | 'ascii'
  | 'utf-7'
  | 'utf-8'
  | 'utf-8-bom'
  | 'utf-16le'
  | 'utf-16be'
  | 'utf-32le'
  | 'utf-32be'
  | 'latin-1'
  | 'extended-ascii'
  | 'ebcdic'
  | 'international-ebcdic';

type Ranges = readonly (readonly [first: number, last: number])[];

/** Printable characters, BEL to CR, ESC and NEL. */
// prettier-ignore
const ASCII_TEXT: Ranges = [[0x07, 0x0d], [0x1b, 0x1b], [0x20, 0x7e], [0x85, 0x85]];

/** The same characters in EBCDIC. */
// prettier-ignore
const EBCDIC_TEXT: Ranges = [
  [0x05, 0x05], [0x0b, 0x0d], [0x15, 0x16], [0x25, 0x25], [0x27, 0x27], [0x2f, 0x2f], [0x40, 0x40],
  [0x4b, 0x50], [0x5a, 0x61], [0x6b, 0x6f], [0x79, 0x7f], [0x81, 0x89], [0x91, 0x9a], [0xa2, 0xa9],
  [0xad, 0xad], [0xbd, 0xbd], [0xc0, 0xc9], [0xd0, 0xd9], [0xe0, 0xe0], [0xe2, 0xe9], [0xf0, 0xf9],
];

const within = (ranges: Ranges, value: number): boolean =>
  ranges.some(([first, last]) => value >= first && value <= last);

const isAsciiText = (byte: number): boolean => within(ASCII_TEXT, byte);
const isEbcdicText = (byte: number): boolean => within(EBCDIC_TEXT, byte);
const isControl = (value: number): boolean => value < 0x80 && !isAsciiText(value);

/** Classifies the start of a source by the rules of file(1). Its last character may be cut short. */
export function textTypeOf(sample: Uint8Array): TextType {
  // One byte is too little to tell.
  if (sample.length < 2) return 'binary';
  const mark = findMark(sample, sourceMarks())?.charset().name;
  if (sample.every(isAsciiText)) return mark === 'utf-7' && sample.length > 4 ? mark : 'ascii';
  if (isUtf8Text(sample)) return mark === 'utf-8' && sample.length > 3 ? 'utf-8-bom' : 'utf-8';
  if ((mark === 'utf-32le' || mark === 'utf-32be') && isUtf32Text(sample, mark === 'utf-32le'))
    return mark;
  if ((mark === 'utf-16le' || mark === 'utf-16be') && isUtf16Text(sample, mark === 'utf-16le'))
    return mark;
  if (sample.every((byte) => isAsciiText(byte) || byte >= 0xa0)) return 'latin-1';
  if (!sample.some(isControl)) return 'extended-ascii';
  if (sample.every(isEbcdicText)) return 'ebcdic';
  const international = sample.every(
    (byte) => isEbcdicText(byte) || (byte > 0x40 && byte !== 0xe1),
  );
  return international ? 'international-ebcdic' : 'binary';
}

/** Valid, with at least one whole character beyond ASCII. */
function isUtf8Text(sample: Uint8Array): boolean {
  let beyondAscii = false;
  for (let offset = 0; offset < sample.length;) {
    const { size, status } = decodeCodePoint(sample, offset, sample.length);
    if (status === 'incomplete') break;
    if (status === 'invalid' || isControl(sample[offset]!)) return false;
    beyondAscii ||= size > 1;
    offset += size;
  }
  return beyondAscii;
}

function isUtf16Text(sample: Uint8Array, littleEndian: boolean): boolean {
  const view = new DataView(sample.buffer, sample.byteOffset);
  let inPair = false;
  for (let offset = 2; offset + 2 <= sample.length; offset += 2) {
    const unit = view.getUint16(offset, littleEndian);
    const nonCharacter = unit >= 0xfffe || (unit >= 0xfdd0 && unit <= 0xfdef);
    if (nonCharacter || isControl(unit) || inPair !== ((unit & 0xfc00) === 0xdc00)) return false;
    inPair = (unit & 0xfc00) === 0xd800;
  }
  return true;
}

function isUtf32Text(sample: Uint8Array, littleEndian: boolean): boolean {
  const view = new DataView(sample.buffer, sample.byteOffset);
  for (let offset = 4; offset + 4 <= sample.length; offset += 4) {
    const unit = view.getUint32(offset, littleEndian);
    if (unit === 0xfffe || isControl(unit)) return false;
  }
  return true;
}
