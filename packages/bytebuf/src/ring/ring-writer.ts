import type { Bytes, SinkWriter, Source, WaitOptions } from '@x/core';
import {
  checkBytes,
  checkInteger,
  closedError,
  passThrough,
  SerialWriter,
  transfer,
  type Turn,
} from '@x/core/internal';
import { withSource } from '../streams/move-bytes.ts';
import type { RingSpan, RingStore } from './ring-store.ts';

/**
 * The producer's end of a {@link RingBuffer}. `write` takes any length, and resolves once the last
 * byte is in the ring. After `close` the reader gets what is left and then the end; after `abort`,
 * what is left and then the reason.
 */
export interface RingWriter extends SinkWriter {
  /**
   * Waits for `count` bytes of space and lends them, to be filled and then committed. The span
   * expires at the next write or reservation. An overwriting ring drops its oldest bytes now.
   *
   * @throws LimitError if `count` is more than the ring can hold.
   */
  reserve(count: number, options?: WaitOptions): Promise<RingSpan>;
  /** `reserve` without waiting, or else `undefined`. By default it lends all the free space. */
  tryReserve(count?: number): RingSpan | undefined;
  /** Gives the reader the next `count` reserved bytes. The others stay reserved. */
  commit(count: number): void;
  /** Copies in as much of `bytes` as fits now, and returns how much that was. */
  tryWrite(bytes: Uint8Array): number;
  /** Like one `write` of all `chunks` joined, without joining them. */
  writev(chunks: readonly Uint8Array[], options?: WaitOptions): Promise<void>;
  /**
   * Writes all of `source`, and gives the count. The writer stays open. If it is cancelled,
   * `error.bytesWritten` says how far it got, and the rest is still in the source.
   */
  fillFrom(source: Source, options?: WaitOptions): Promise<number>;
}

export class RingProducer extends SerialWriter implements RingWriter {
  protected override readonly keepsBytes: boolean = false;
  readonly #store: RingStore;
  #reserved = 0;

  constructor(store: RingStore) {
    super();
    this.#store = store;
    store.onReaderClosed = () => this.#wakeFills("ring's reader");
  }

  reserve(count: number, options?: WaitOptions): Promise<RingSpan> {
    return this.queue.runYielding(options, (turn) => {
      this.#store.checkFits(checkInteger('count', count));
      return this.#withRoom(count, turn, () => this.#lend(count));
    });
  }

  tryReserve(count: number = this.#store.size - this.#store.length): RingSpan | undefined {
    this.#store.checkFits(checkInteger('count', count));
    this.#throwIfClosed();
    return this.queue.idle && count <= this.#store.room ? this.#lend(count) : undefined;
  }

  commit(count: number): void {
    this.#throwIfClosed();
    this.#reserved -= checkInteger('count (of reserved bytes)', count, 0, this.#reserved);
    this.#store.produce(count);
  }

  tryWrite(bytes: Uint8Array): number {
    checkBytes('bytes', bytes);
    this.#throwIfClosed();
    let written = 0;
    while (this.queue.idle && written < bytes.length && this.#store.room > 0) {
      written += this.#copyIn(bytes.subarray(written));
    }
    return written;
  }

  async fillFrom(source: Source, options?: WaitOptions): Promise<number> {
    this.#throwIfClosed();
    return withSource(source, (reader) => transfer(reader, this, options));
  }

  protected give(bytes: Bytes, turn: Turn): Promise<number> | number {
    return this.#withRoom(1, turn, () => this.#copyIn(bytes));
  }

  protected closeSink(): void {
    this.#store.end(() => null);
    this.#wakeFills('writer');
  }

  protected abortSink(reason: unknown): void {
    const error = passThrough(reason ?? closedError("ring's writer"));
    this.#store.end(() => {
      throw error;
    });
  }

  /** Fails the fills that wait for their source, as the end named `closed` takes no more. */
  #wakeFills(closed: string): void {
    for (const { onFailure } of this.watchers) onFailure?.(closedError(closed));
  }

  #withRoom<T>(count: number, turn: Turn, use: () => T): Promise<T> | T {
    this.#throwIfClosed();
    if (count <= this.#store.room) return use();
    return this.#store.changed.wait(turn).then(() => this.#withRoom(count, turn, use));
  }

  #lend(count: number): RingSpan {
    this.#reserved = count;
    return this.#store.vacant(count);
  }

  #copyIn(bytes: Uint8Array): number {
    const store = this.#store;
    const { first, second, wraps, length } = store.vacant(Math.min(bytes.length, store.room));
    first.set(bytes.length === first.length ? bytes : bytes.subarray(0, first.length));
    if (wraps) second.set(bytes.subarray(first.length, length));
    this.#reserved = 0;
    store.produce(length);
    return length;
  }

  #throwIfClosed(): void {
    this.queue.throwIfClosed();
    if (this.#store.ending) throw closedError('writer');
    if (this.#store.readerClosed) throw closedError("ring's reader");
  }
}
