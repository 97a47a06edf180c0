import { decodeUtf8 } from '@x/bytebuf/internal';
import { decodeRune, describeValue, runeIsValid, runeSize, wrongType } from '@x/core/internal';
import { eucKrCharset } from './euc-kr.ts';
import { ASCII_LINE_ENDS, type LineEnds } from './line-ends.ts';
import { platformCharset } from './platform-charset.ts';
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
  /** In an encoding with states: the first line end that the next line would depend on, or -1. */
  readonly findBadLineEnd?: ((bytes: Uint8Array) => number) | undefined;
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

/** False if `findFault` is sure to find nothing in the bytes that gave `text`. */
export function mayHaveFault(charset: Charset, text: string): boolean {
  return text.includes('\ufffd') || charset.findBadLineEnd !== undefined;
}

/** Where `bytes` are first invalid, or -1. They are `length` bytes of text, and perhaps a line end. */
export function findFault(charset: Charset, bytes: Uint8Array, length: number): number {
  const lineEnd = charset.findBadLineEnd?.(bytes) ?? -1;
  const at = charset.findInvalid(bytes.subarray(0, lineEnd < 0 ? length : lineEnd));
  return at < 0 ? lineEnd : at;
}

function charsetOf(label: string): Charset {
  if (label === 'utf-32le' || label === 'utf-32be') return utf32Charset(label);
  const name = new TextDecoder(label).encoding;
  if (name === UTF8.name) return UTF8;
  if (name !== label) return charsetNamed(name);
  return name === 'euc-kr' ? eucKrCharset() : platformCharset(name);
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
