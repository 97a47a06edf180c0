// Buffer's encodings. Each reads as it does there, and refuses to write what Buffer would mangle.
import { wrongType } from '@x/core/internal';
import { decodeLatin1, decodeUtf8, textOfUnits } from './decode-text.ts';
import { loadUint16LE } from './load.ts';

/**
 * How text is stored, by `Buffer`'s names. `'latin1'` is ISO 8859-1: one byte for each of U+0000 to
 * U+00FF. To `TextDecoder` and a `PeekReader`'s `encoding`, the same name means windows-1252.
 */
// prettier-ignore
export type TextEncoding =
  | 'utf8' | 'utf-8'
  | 'latin1' | 'binary' | 'ascii'
  | 'utf16le' | 'utf-16le' | 'ucs2' | 'ucs-2'
  | 'hex' | 'base64' | 'base64url';

export interface Encoding {
  /** The bytes in a line feed or a terminating zero. */
  readonly unitSize: 1 | 2;
  decode(bytes: Uint8Array, start: number, end: number): string;
  /**
   * The bytes of `text`, each as the character of its value. `RangeError` if there are no such bytes.
   * UTF-8 lacks this, as it is stored directly.
   */
  readonly toByteString?: (text: string) => string;
}

/** Returns `text`, unless it has a character that `foreign` matches. */
function refuse(text: string, foreign: RegExp, encoding: string): string {
  const index = text.search(foreign);
  if (index < 0) return text;
  const name = text.codePointAt(index)!.toString(16).toUpperCase().padStart(4, '0');
  throw new RangeError(`text has U+${name} at index ${index}, which ${encoding} cannot hold`);
}

const UTF8: Encoding = { unitSize: 1, decode: decodeUtf8 };

const LATIN1: Encoding = {
  unitSize: 1,
  decode: decodeLatin1,
  toByteString: (text) => refuse(text, /[\u0100-\uffff]/, 'latin1'),
};

const ASCII: Encoding = {
  unitSize: 1,
  decode: (bytes, start, end) => textOfUnits(end - start, (at) => bytes[start + at]! & 0x7f),
  toByteString: (text) => refuse(text, /[\x80-\uffff]/, 'ascii'),
};

/** Not by `TextDecoder`, which would replace the lone surrogates that file names may hold. */
const UTF16: Encoding = {
  unitSize: 2,
  decode: (bytes, start, end) =>
    textOfUnits((end - start) >>> 1, (at) => loadUint16LE(bytes, start + 2 * at)),
  toByteString: (text) =>
    textOfUnits(2 * text.length, (at) => (text.charCodeAt(at >> 1) >> (8 * (at & 1))) & 0xff),
};

const HEX: Encoding = {
  unitSize: 1,
  decode: (bytes, start, end) =>
    textOfUnits(2 * (end - start), (at) =>
      '0123456789abcdef'.charCodeAt((bytes[start + (at >>> 1)]! >> (at & 1 ? 0 : 4)) & 0xf),
    ),
  toByteString(text) {
    refuse(text, /[^\da-f]/i, 'hex');
    if (text.length % 2 === 1) throw new RangeError('text has an odd number of hex digits');
    return textOfUnits(text.length / 2, (at) => parseInt(text.slice(2 * at, 2 * at + 2), 16));
  },
};

const BASE64: Encoding = {
  unitSize: 1,
  decode: (bytes, start, end) => btoa(decodeLatin1(bytes, start, end)),
  toByteString(text) {
    try {
      return atob(text.replaceAll('-', '+').replaceAll('_', '/'));
    } catch (cause) {
      throw new RangeError('text is not valid base64', { cause });
    }
  },
};

const BASE64_URL: Encoding = {
  unitSize: 1,
  decode: (bytes, start, end) =>
    BASE64.decode(bytes, start, end).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', ''),
  toByteString: (text) => BASE64.toByteString!(text),
};

// prettier-ignore
const ENCODINGS: Readonly<Record<TextEncoding, Encoding>> = {
  utf8: UTF8, 'utf-8': UTF8,
  latin1: LATIN1, binary: LATIN1, ascii: ASCII,
  utf16le: UTF16, 'utf-16le': UTF16, ucs2: UTF16, 'ucs-2': UTF16,
  hex: HEX, base64: BASE64, base64url: BASE64_URL,
};

/** The encoding that an `encoding` argument names, by default UTF-8. */
export function encodingNamed(name: TextEncoding | undefined): Encoding {
  if (name === undefined) return UTF8;
  const encoding = typeof name === 'string' ? ENCODINGS[name] : undefined;
  if (encoding?.unitSize) return encoding;
  throw wrongType('encoding', `one of ${Object.keys(ENCODINGS).join(', ')}`, name);
}
