import type { WaitOptions } from '@x/core';
import { characterBoundary } from '@x/core/internal';
import type { Flow } from './schedule/flow.ts';

/**
 * Says how many of a stream's next bytes may pass, and pays for exactly those. A sink may decode each
 * piece by itself, so a piece ends between UTF-8 characters. A character that is longer than the
 * burst is paid for in parts, and then passes whole. Only the end of a quota cuts one.
 */
export class PieceCutter {
  readonly #flow: Flow;
  /** Tokens taken for the first bytes of a character, which waits for the rest. */
  #saved = 0;

  constructor(flow: Flow) {
    this.#flow = flow;
  }

  /** The size of the piece at the start of `bytes` that may pass now, or 0. */
  take(bytes: Uint8Array): number {
    let count = (this.#saved ||= this.#flow.take(bytes.length));
    if (count === 0) return 0;
    let size = this.#sizeWithin(bytes, count);
    while (size === 0) {
      if (this.#flow.take(1) === 0) return 0;
      this.#saved = ++count;
      size = this.#sizeWithin(bytes, count);
    }
    this.#saved -= size;
    this.#giveBackSaved();
    return size;
  }

  /** After `take` gave 0: waits until it is worth another try. */
  async ready(bytes: Uint8Array, options: WaitOptions): Promise<void> {
    try {
      await this.#flow.ready(this.#saved > 0 ? 1 : bytes.length, options);
    } catch (error) {
      this.#giveBackSaved();
      throw error;
    }
  }

  /** `take`, waiting if need be. */
  async acquire(bytes: Uint8Array, options: WaitOptions): Promise<number> {
    for (;;) {
      const size = this.take(bytes);
      if (size > 0) return size;
      await this.ready(bytes, options);
    }
  }

  #sizeWithin(bytes: Uint8Array, count: number): number {
    if (count >= bytes.length) return bytes.length;
    return this.#flow.quotaLeft > 0 ? characterBoundary(bytes, count) : count;
  }

  #giveBackSaved(): void {
    if (this.#saved > 0) this.#flow.giveBack(this.#saved);
    this.#saved = 0;
  }
}
