// The encodings that `TextDecoder` decodes, with what Node's gets wrong put right or refused.
import type { Charset } from './charset.ts';
import { ASCII_LINE_ENDS, CR, LF, utf16LineEnds } from './line-ends.ts';
import { UnitJoiner } from './unit-joiner.ts';

// Without it, Node 20 decodes windows-1252 as ISO 8859-1.
const STREAM = { stream: true };
const SEARCH_BLOCK = 4096;
/** More bytes than any encoding takes for a character, with an escape sequence before it. */
const LONGEST_SEQUENCE = 8;
const ESC = 0x1b;
const PRIVATE_USE = /[\ue000-\uf8ff]/;

/** What an encoding does not have, and Node gives for bytes that it has no character for. */
const STAND_INS: Readonly<Record<string, RegExp>> = {
  big5: PRIVATE_USE,
  'windows-874': PRIVATE_USE,
  'windows-1253': /\xaa/,
};

/** Node's tables for these are IBM's, in which three control characters change places. */
const IBM_ENCODINGS = ['ibm866', 'shift_jis'];
const IBM_CONTROLS = [0x1a, 0x1c, 0x7f];

/** `text`, with each code unit that `pattern` matches replaced. `replace` would list them all first. */
function mend(text: string, pattern: RegExp, replacement: (unit: string) => number): string {
  if (!pattern.test(text)) return text;
  const units = new UnitJoiner();
  for (let at = 0; at < text.length; at++) {
    const unit = text[at]!;
    units.add(pattern.test(unit) ? replacement(unit) : unit.charCodeAt(0));
  }
  return units.toString();
}

/** What corrects the text that the platform's decoder gives. */
function menderOf(name: string): (text: string) => string {
  const standIns = STAND_INS[name];
  if (standIns) return (text) => mend(text, standIns, () => 0xfffd);
  if (!IBM_ENCODINGS.includes(name)) return (text) => text;
  const given = new TextDecoder(name).decode(Uint8Array.from(IBM_CONTROLS));
  const controls = new RegExp(`[${given}]`);
  return (text) => mend(text, controls, (unit) => IBM_CONTROLS[given.indexOf(unit)]!);
}

/**
 * `TextDecoder` does not say where it failed. This feeds it pieces, of `step` bytes from `from`, and
 * gives the end of the last one that made text, or -1 if it never fails.
 */
function lastGoodOffset(name: string, bytes: Uint8Array, from: number, step: number): number {
  const decoder = new TextDecoder(name, { fatal: true, ignoreBOM: true });
  let good = from;
  try {
    decoder.decode(bytes.subarray(0, from), STREAM);
    for (let at = from; at < bytes.length; at += step) {
      const piece = bytes.subarray(at, at + step);
      const text = decoder.decode(piece, STREAM);
      if (STAND_INS[name]?.test(text)) return good;
      if (text !== '') good = at + piece.length;
    }
    decoder.decode();
    return -1;
  } catch {
    return good;
  }
}

/** In ISO-2022-JP: the first line end that is not in ASCII or JIS-Roman, as RFC 1468 requires. */
function findShiftedLineEnd(bytes: Uint8Array): number {
  let shifted = false;
  return bytes.findIndex((byte, at) => {
    // `ESC $` selects a set of two bytes, and `ESC ( I` katakana.
    if (byte === ESC) shifted = bytes[at + 1] === 0x24 || bytes[at + 2] === 0x49;
    return shifted && (byte === LF || byte === CR);
  });
}

/** `name` is as `TextDecoder` spells it. */
export function platformCharset(name: string): Charset {
  // The Encoding Standard gives these two one decoder. Node 20 has a lesser one for GBK.
  const decoderName = name === 'gbk' ? 'gb18030' : name;
  const decoder = new TextDecoder(decoderName, { ignoreBOM: true });
  const mendText = menderOf(name);
  return {
    name,
    lineEnds: name.startsWith('utf-16') ? utf16LineEnds(name === 'utf-16le') : ASCII_LINE_ENDS,
    decode: (data, start, end) =>
      mendText(decoder.decode(data.subarray(start, end), STREAM) + decoder.decode()),
    findInvalid(bytes) {
      const near = lastGoodOffset(decoderName, bytes, 0, SEARCH_BLOCK);
      if (near < 0) return -1;
      return lastGoodOffset(decoderName, bytes, Math.max(near - LONGEST_SEQUENCE, 0), 1);
    },
    findBadLineEnd: name === 'iso-2022-jp' ? findShiftedLineEnd : undefined,
  };
}
