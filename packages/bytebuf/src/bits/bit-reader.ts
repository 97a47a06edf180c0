import { checkInteger, wrongType } from '@x/core/internal';
import type { ReadableBuf } from '../buffer/readable-buf.ts';
import { type BitOptions, isLeastFirst, MOST_BITS } from './bit-order.ts';

/**
 * Reads fields of bits from a buffer, a cursor or a decoder's input. It takes a byte only when it
 * needs one, so that reads of whole bytes can follow. In a decoder, make one for each run.
 *
 * @example
 * ```ts
 * import { BitReader, ByteBuf } from '@x/bytebuf';
 *
 * const bits = new BitReader(ByteBuf.wrap(Uint8Array.of(0x45)));
 * console.log(bits.readBits(4), bits.readBits(4)); // 4 5
 * ```
 */
export class BitReader {
  readonly #input: ReadableBuf;
  readonly #leastFirst: boolean;
  #byte = 0;
  /** How many bits of `#byte` are unread. */
  #left = 0;

  constructor(input: ReadableBuf, options: BitOptions = {}) {
    if (typeof input?.lookAhead !== 'function') {
      throw wrongType('input', "a ByteBuf, a Cursor or a decoder's input", input);
    }
    this.#input = input;
    this.#leastFirst = isLeastFirst(options);
  }

  /** Reads an unsigned integer of up to 53 bits. If some are missing it fails as `input` does, and takes none. */
  readBits(count: number): number {
    checkInteger('count', count, 0, MOST_BITS);
    const input = this.#input;
    const bytes = (count - this.#left + 7) >> 3;
    if (bytes > input.readableBytes) input.skip(bytes);
    let value = 0;
    for (let needed = count, weight = 1; needed > 0;) {
      if (this.#left === 0) {
        this.#byte = input.readUint8();
        this.#left = 8;
      }
      const size = Math.min(needed, this.#left);
      const scale = 1 << size;
      const part =
        (this.#byte >> (this.#leastFirst ? 8 - this.#left : this.#left - size)) & (scale - 1);
      value = this.#leastFirst ? value + part * weight : value * scale + part;
      weight *= scale;
      needed -= size;
      this.#left -= size;
    }
    return value;
  }

  /** Drops the unread bits of the last byte that it took. */
  align(): void {
    this.#left = 0;
  }
}
