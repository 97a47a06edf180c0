import { checkBytes, checkInteger, encodeText, wrongType } from '@x/core/internal';

/** How text is stored. `'latin1'` is ISO 8859-1: one byte for each of U+0000 to U+00FF. */
export type TextEncoding = 'utf8' | 'latin1';

/** What to search for: a byte, a sequence of bytes, or text, which stands for its UTF-8. */
export type Needle = number | Uint8Array | string;

/** `checkInteger` for a count or an index, small enough to be inlined. */
export function checkCount(name: string, value: number): void {
  if (typeof value !== 'number' || value >>> 0 !== value) checkInteger(name, value);
}

export function checkEncoding(encoding: TextEncoding): void {
  if (encoding !== 'utf8' && encoding !== 'latin1') {
    throw wrongType('encoding', "'utf8' or 'latin1'", encoding);
  }
}

export function checkText(text: string, encoding: TextEncoding): void {
  if (typeof text !== 'string') throw wrongType('text', 'a string', text);
  checkEncoding(encoding);
}

/** The bytes that `needle` stands for, uncopied if it is an array. Errors call it `name`. */
export function needleBytes(name: string, needle: Needle): Uint8Array {
  if (typeof needle === 'number') return Uint8Array.of(checkInteger(name, needle, 0, 0xff));
  if (typeof needle === 'string') return encodeText(needle);
  checkBytes(name, needle);
  return needle;
}
