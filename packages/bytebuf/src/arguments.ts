import { checkBytes, checkInteger, encodeText, wrongType } from '@x/core/internal';

/** How text is stored. `'latin1'` is ISO 8859-1: one byte for each of U+0000 to U+00FF. */
export type TextEncoding = 'utf8' | 'latin1';

/** What to search for: a byte, a sequence of bytes, or text, which stands for its UTF-8. */
export type Needle = number | Uint8Array | string;

/** How a length is stored in front of its payload. It counts the payload's bytes only. */
export type LengthPrefix =
  'uint8' | 'uint16' | 'uint16LE' | 'uint24' | 'uint24LE' | 'uint32' | 'uint32LE' | 'varint';

/** `checkInteger` for a count or an index, small enough to be inlined. */
export function checkCount(name: string, value: number): void {
  if (typeof value !== 'number' || value >>> 0 !== value) checkInteger(name, value);
}

export function checkEncoding(encoding: TextEncoding): void {
  if (encoding !== 'utf8' && encoding !== 'latin1') {
    throw wrongType('encoding', "'utf8' or 'latin1'", encoding);
  }
}

export function badPrefix(prefix: unknown): TypeError {
  const names = "'uint8', 'uint16', 'uint24', 'uint32', one of the last three with LE, or 'varint'";
  return wrongType('prefix', names, prefix);
}

export function needleBytes(name: string, needle: Needle): Uint8Array {
  if (typeof needle === 'number') return Uint8Array.of(checkInteger(name, needle, 0, 0xff));
  if (typeof needle === 'string') return encodeText(needle);
  checkBytes(name, needle);
  return needle;
}
