import { checkInteger, wrongType } from '@x/core/internal';
import type { ByteBuf } from '../buffer/byte-buf.ts';
import { type BitOptions, isLeastFirst, MOST_BITS } from './bit-order.ts';

/**
 * Writes fields of bits to a buffer. A byte goes there once it is full, so end with `align` unless
 * the fields make whole bytes.
 *
 * @example
 * ```ts
 * import { BitWriter, ByteBuf } from '@x/bytebuf';
 *
 * const buf = new ByteBuf();
 * new BitWriter(buf).writeBits(4, 4).writeBits(1, 1).align();
 * console.log(buf.toString('hex')); // 48
 * ```
 */
export class BitWriter {
  readonly #buf: ByteBuf;
  readonly #leastFirst: boolean;
  #byte = 0;
  /** How many bits of `#byte` have been written. */
  #used = 0;

  constructor(buf: ByteBuf, options: BitOptions = {}) {
    if (typeof buf?.grow !== 'function') throw wrongType('buf', 'a ByteBuf', buf);
    this.#buf = buf;
    this.#leastFirst = isLeastFirst(options);
  }

  /** Writes `value` as an unsigned integer of `count` bits, up to 53. If it throws, it writes none. */
  writeBits(value: number, count: number): this {
    checkInteger('value', value, 0, 2 ** checkInteger('count', count, 0, MOST_BITS) - 1);
    this.#buf.grow((this.#used + count) >> 3);
    for (let left = count; left > 0;) {
      const size = Math.min(left, 8 - this.#used);
      const part =
        (value / 2 ** (this.#leastFirst ? count - left : left - size)) & ((1 << size) - 1);
      this.#byte |= part << (this.#leastFirst ? this.#used : 8 - this.#used - size);
      left -= size;
      if ((this.#used += size) < 8) continue;
      this.#buf.writeUint8(this.#byte);
      this.#byte = this.#used = 0;
    }
    return this;
  }

  /** Fills a byte that has been begun with zeros, and writes it. */
  align(): this {
    return this.writeBits(0, (8 - this.#used) % 8);
  }
}
