import type { Bytes } from '@x/core';
import type { ByteBuf } from '../buffer/byte-buf.ts';
import { Block } from '../memory/block.ts';
import { dataViewOf, NO_BYTES } from '../memory/ranges.ts';

/**
 * Lends a range of an array to one empty `ByteBuf` after another, so that an encoder writes its
 * message where that is to wait. A copy would cost as much as the encoding does.
 */
export class MemoryLoan {
  readonly memory: Bytes;
  readonly #view: DataView;
  /** Counts the borrower and its slices. */
  readonly #block = new Block();

  constructor(memory: Bytes) {
    this.memory = memory;
    this.#view = dataViewOf(memory);
  }

  /** After `reclaim`: whether a slice of the borrower still uses the memory. */
  get isShared(): boolean {
    return this.#block.users > 0;
  }

  /** `buf` cannot reach outside the range. If it needs more, it moves to memory of its own. */
  lend(buf: ByteBuf, start: number, end: number): void {
    buf['adopt'](this.memory, start, end);
    buf['end'] = start;
    buf['limit'] = end;
    buf['dataView'] = this.#view;
    buf['block'] = this.#block;
    this.#block.users = 1;
  }

  /**
   * Takes the memory back, with the readable bytes of `buf` at `start`, and gives their count. If
   * `buf` has moved or closed, it keeps its bytes, and this gives -1.
   */
  reclaim(buf: ByteBuf, start: number): number {
    if (buf['data'] !== this.memory) return -1;
    const pos = buf['pos'];
    const end = buf['end'];
    if (pos !== start) this.memory.copyWithin(start, pos, end);
    buf['adopt'](NO_BYTES, 0, 0);
    buf['limit'] = -1;
    buf['dataView'] = buf['block'] = buf['marks'] = undefined;
    this.#block.release();
    return end - pos;
  }
}
