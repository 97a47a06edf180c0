import { decodeLatin1, decodeUtf8 } from '@x/bytebuf/internal';

/** The most that one kept string can keep alive. */
const BLOCK_SIZE = 4096;
/** A longer string repays a native call of its own. */
const LONGEST_SLICE = 256;

/**
 * Bytes of a stream that were decoded in one call, to slice ASCII strings out of. That is several
 * times faster than a call for each string.
 */
export class TextBlock {
  #text = '';
  /** The offset in the stream of its first character. */
  #offset = 0;

  /** For when the bytes at an offset may have become other ones. */
  clear(): void {
    this.#text = '';
  }

  /** A range of `data` as UTF-8. It starts at `offset` in the stream, which `data` holds up to `limit`. */
  decode(data: Uint8Array, start: number, end: number, offset: number, limit: number): string {
    const length = end - start;
    if (length > LONGEST_SLICE) return decodeUtf8(data, start, end);
    for (let at = start; at < end; at++) if (data[at]! > 0x7f) return decodeUtf8(data, start, end);
    let from = offset - this.#offset;
    if (from < 0 || from + length > this.#text.length) {
      this.#text = decodeLatin1(data, start, Math.min(start + BLOCK_SIZE, limit));
      this.#offset = offset;
      from = 0;
    }
    return this.#text.substring(from, from + length);
  }
}
