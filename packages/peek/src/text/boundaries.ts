// Where text can be cut, so that each piece decodes by itself.
import { decodeCodePoint } from '@x/bytebuf/internal';
import type { Charset } from '../charsets/charset.ts';
import { CR, LF } from '../charsets/line-ends.ts';

/** Whether a character's own bytes show where it starts. If not, text is cut only after a blank. */
export function isSelfSynchronizing({ name }: Charset): boolean {
  return name.startsWith('utf-') && name !== 'utf-7';
}

/** In no encoding with one-byte units are these part of another character. */
const isBlank = (byte: number): boolean =>
  byte === 0x20 || byte === 0x09 || byte === LF || byte === CR;

/** How many of `bytes`, which lie at `offset`, may belong to a character that began before them. */
export function partialHead(charset: Charset, bytes: Uint8Array, offset: number): number {
  if (!isSelfSynchronizing(charset)) return bytes.findIndex(isBlank) + 1 || bytes.length;
  const { lineEnds } = charset;
  const { unitSize } = lineEnds;
  let size = (unitSize - (offset % unitSize)) % unitSize;
  if (unitSize === 1) while (size < 3 && (bytes[size]! & 0xc0) === 0x80) size++;
  // A unit that is not all there may be a low surrogate too.
  if (
    unitSize === 2 &&
    (size + 2 > bytes.length || (lineEnds.unitAt(bytes, size) & 0xfc00) === 0xdc00)
  )
    size += 2;
  return Math.min(size, bytes.length);
}

/**
 * How many of `bytes`, which begin with a character, are sure to be whole ones. An earlier call
 * found none in the first `searched`.
 */
export function wholeLength(charset: Charset, bytes: Uint8Array, searched: number): number {
  const { length } = bytes;
  if (!isSelfSynchronizing(charset)) {
    const blank = bytes.subarray(searched).findLastIndex(isBlank);
    return blank < 0 ? 0 : searched + blank + 1;
  }
  const { lineEnds } = charset;
  if (lineEnds.unitSize === 1) {
    for (let at = Math.max(length - 3, 0); at < length; at++) {
      if (decodeCodePoint(bytes, at, length).status === 'incomplete') return at;
    }
    return length;
  }
  const whole = length - (length % lineEnds.unitSize);
  const splitsPair =
    lineEnds.unitSize === 2 && whole > 0 && (lineEnds.unitAt(bytes, whole - 2) & 0xfc00) === 0xd800;
  return splitsPair ? whole - 2 : whole;
}

/** The last place to cut `bytes` that is not past `invalidAt`, or 0. */
export function cutBefore(charset: Charset, bytes: Uint8Array, invalidAt: number): number {
  if (invalidAt <= 0) return 0;
  // Cut off from the escape sequence before them, the same bytes could be valid.
  return charset.findBadLineEnd ? wholeLength(charset, bytes.subarray(0, invalidAt), 0) : invalidAt;
}
