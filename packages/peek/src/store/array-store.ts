import type { Bytes } from '@x/core';
import { Store } from './store.ts';

/** Bytes that are in memory already. Slices are views of them. */
export class ArrayStore extends Store {
  readonly length: number;
  readonly complete = true;
  #bytes: Bytes;

  constructor(bytes: Bytes) {
    super();
    this.length = bytes.length;
    this.#bytes = bytes;
  }

  trySlice(start: number, end: number): Bytes {
    this.throwIfClosed();
    return this.#bytes.subarray(start, end);
  }

  async slice(start: number, end: number): Promise<Bytes> {
    return this.trySlice(start, end);
  }

  protected release(): void {
    this.#bytes = new Uint8Array(0);
  }
}
