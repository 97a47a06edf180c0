import { type Bytes, onAbort } from '@x/core';
import { type Turn, waitFor } from '@x/core/internal';
import { BLOCK_SIZE } from './blocks.ts';

/** The bytes of a shared source, by position. Any number of calls may overlap. */
export abstract class Store {
  /** The unit in which it is read and kept. */
  readonly blockSize: number;
  readonly #closer = new AbortController();
  #throwClosed: (() => void) | undefined;
  #closing: Promise<void> | undefined;

  /** How many bytes are known to exist. */
  abstract readonly length: number;
  /** Whether `length` is final. */
  abstract readonly complete: boolean;

  constructor(blockSize: number = BLOCK_SIZE) {
    this.blockSize = blockSize;
  }

  /** The bytes from `start` to `end`, which is within `length`, if they are at hand. */
  abstract trySlice(start: number, end: number): Bytes | undefined;
  /** The same, fetched if need be. The result is the caller's to keep. */
  abstract slice(start: number, end: number, turn: Turn): Promise<Bytes>;
  protected abstract release(): Promise<void> | void;

  /** Waits until `length` is at least `end`, or final. */
  protected async grow(_end: number, _turn: Turn): Promise<void> {}

  /** Where the block that holds `offset` starts. */
  blockStart(offset: number): number {
    return offset - (offset % this.blockSize);
  }

  /** `end`, or the size if that is less. Reads no further than it takes to know. */
  async reach(end: number, turn: Turn): Promise<number> {
    this.throwIfClosed();
    if (end > this.length && !this.complete) await this.grow(end, turn);
    return Math.min(end, this.length);
  }

  /** The bytes from `start` to `end`, fewer only where the source ends. */
  async read(start: number, end: number, turn: Turn): Promise<Bytes> {
    const stop = await this.reach(start < end ? end : 0, turn);
    return start < stop ? this.slice(start, stop, turn) : new Uint8Array(0);
  }

  throwIfClosed(): void {
    this.#throwClosed?.();
  }

  /** Rejects waiting and later calls, each with the error that `throwError` throws. Can be repeated. */
  close(throwError: () => void): Promise<void> {
    this.#throwClosed ??= throwError;
    this.#closer.abort();
    return (this.#closing ??= (async () => this.release())());
  }

  /** `waitFor`, which the close ends too. */
  async wait(turn: Turn, start: Parameters<typeof waitFor<void>>[1]): Promise<void> {
    let stopListening: (() => void) | undefined;
    try {
      await waitFor<void>(turn, (resolve, reject) => {
        this.throwIfClosed();
        stopListening = onAbort(this.#closer.signal, () => resolve());
        return start(resolve, reject);
      });
    } finally {
      stopListening?.();
    }
    this.throwIfClosed();
  }
}
