import type { Bytes } from '@x/core';
import { concatBytes, type Turn } from '@x/core/internal';
import type { Store } from '../store/store.ts';

/** The checked options of a reverse reader. */
export interface ReverseRange {
  readonly end: number;
  readonly limit: number;
  readonly blockSize: number;
}

/**
 * The last unconsumed bytes of a store, in the first `length` of `data`. Bytes are consumed by
 * lowering `length`. `data` is replaced, never written to, so a view of it never changes.
 */
export class ReverseWindow {
  data: Bytes = new Uint8Array(0);
  length = 0;
  /** Where in the store `data` starts. */
  offset = 0;
  /** The offset before which nothing is read. `undefined` until the end has been found. */
  floor: number | undefined;
  readonly #store: Store;
  readonly #range: ReverseRange;

  constructor(store: Store, range: ReverseRange) {
    this.#store = store;
    this.#range = range;
  }

  /** The offset that follows the next byte. */
  get position(): number {
    return this.offset + this.length;
  }

  /** Whether all that is left is in the window. */
  get exhausted(): boolean {
    return this.floor !== undefined && this.offset <= this.floor;
  }

  /** Finds the end, and gives the floor. */
  async open(turn: Turn): Promise<number> {
    if (this.floor === undefined) {
      this.offset = await this.#store.reach(this.#range.end, turn);
      this.floor = Math.max(this.offset - this.#range.limit, 0);
    }
    return this.floor;
  }

  /** Takes in the block before the window, if there is one. */
  async extend(turn: Turn): Promise<void> {
    const floor = await this.open(turn);
    if (this.exhausted) return;
    // Growing in proportion keeps the time for a long line linear.
    const from = Math.max(this.offset - Math.max(this.#range.blockSize, this.length), floor);
    const block = await this.#store.slice(from, this.offset, turn);
    this.offset = from;
    this.#hold(this.length > 0 ? concatBytes([block, this.view()]) : block);
  }

  /** The window's bytes from the store's offset `from` on. */
  view(from: number = this.offset): Bytes {
    return this.data.subarray(from - this.offset, this.length);
  }

  /** Consumes and gives the last `size` bytes. */
  take(size: number): Bytes {
    this.length -= size;
    return this.data.subarray(this.length, this.length + size);
  }

  /** Makes `bytes` the next to be consumed. */
  unread(bytes: Bytes): void {
    this.#hold(concatBytes([this.view(), bytes]));
  }

  #hold(bytes: Bytes): void {
    this.data = bytes;
    this.length = bytes.length;
  }
}
