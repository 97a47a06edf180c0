import { decodeUtf8 } from '@x/bytebuf/internal';
import { decodeRune, describeValue, runeIsValid, runeSize, wrongType } from '@x/core/internal';
import { ASCII_LINE_ENDS, type LineEnds, utf16LineEnds } from './line-ends.ts';
import { utf32Charset } from './utf32.ts';

/** An encoding of text. */
export interface Charset {
  /** As `TextDecoder` spells it. */
  readonly name: string;
  readonly lineEnds: LineEnds;
  /** A range as text, with U+FFFD for invalid bytes. A BOM is kept. */
  decode(data: Uint8Array, start: number, end: number): string;
  /** Where in `bytes` the first invalid sequence starts, or -1. */
  findInvalid(bytes: Uint8Array): number;
}

export const UTF8: Charset = {
  name: 'utf-8',
  lineEnds: ASCII_LINE_ENDS,
  decode: decodeUtf8,
  findInvalid(bytes) {
    for (let at = 0; at < bytes.length;) {
      const rune = decodeRune(bytes, at, bytes.length, true);
      if (!runeIsValid(rune)) return at;
      at += runeSize(rune);
    }
    return -1;
  },
};

// Without it, Node 20 decodes windows-1252 as ISO 8859-1.
const STREAM = { stream: true };
const SEARCH_BLOCK = 4096;
/** More bytes than any encoding takes for a character, with an escape sequence before it. */
const LONGEST_SEQUENCE = 8;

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
      if (decoder.decode(piece, STREAM) !== '') good = at + piece.length;
    }
    decoder.decode();
    return -1;
  } catch {
    return good;
  }
}

function charsetOf(label: string): Charset {
  if (label === 'utf-32le' || label === 'utf-32be') return utf32Charset(label);
  const decoder = new TextDecoder(label, { ignoreBOM: true });
  const name = decoder.encoding;
  if (name === UTF8.name) return UTF8;
  return {
    name,
    lineEnds: name.startsWith('utf-16') ? utf16LineEnds(name === 'utf-16le') : ASCII_LINE_ENDS,
    decode: (data, start, end) =>
      decoder.decode(data.subarray(start, end), STREAM) + decoder.decode(),
    findInvalid(bytes) {
      const near = lastGoodOffset(name, bytes, 0, SEARCH_BLOCK);
      return near < 0 ? -1 : lastGoodOffset(name, bytes, Math.max(near - LONGEST_SEQUENCE, 0), 1);
    },
  };
}

const charsets = /* @__PURE__ */ new Map<string, Charset>();

/** The charset of an `encoding` option. */
export function charsetNamed(encoding: string): Charset {
  if (typeof encoding !== 'string') throw wrongType('encoding', 'a string', encoding);
  // Only valid labels are kept, and in this form there are a fixed few of them.
  const label = encoding.trim().toLowerCase();
  let charset = charsets.get(label);
  if (charset) return charset;
  try {
    charset = charsetOf(label);
  } catch (cause) {
    const message = `encoding must be one that TextDecoder knows, got ${describeValue(encoding)}`;
    throw new RangeError(message, { cause });
  }
  charsets.set(label, charset);
  return charset;
}
