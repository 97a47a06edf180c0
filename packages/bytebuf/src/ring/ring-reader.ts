import type { Bytes, Sink, SourceReader, WaitOptions } from '@x/core';
import {
  checkInteger,
  checkLimit,
  concatBytes,
  PollingReader,
  SerialQueue,
} from '@x/core/internal';
import { NO_BYTES } from '../memory/ranges.ts';
import { drain } from '../streams/move-bytes.ts';
import { runCounted } from '../streams/run-counted.ts';
import { type RingSpan, type RingStore, spanOf } from './ring-store.ts';

/** The consumer's end of a {@link RingBuffer}. `read` copies; `peek` and `commit` do not. */
export interface RingReader extends SourceReader {
  /**
   * Waits for `count` bytes and lends them, without consuming them: fewer only after the writer has
   * closed. The span expires at the next `commit` or read, and in an overwriting ring at the next
   * write too.
   *
   * @throws LimitError if `count` is more than the ring can hold.
   */
  peek(count: number, options?: WaitOptions): Promise<RingSpan>;
  /** `peek` without waiting, or else `undefined`. By default it lends all that is there. */
  tryPeek(count?: number): RingSpan | undefined;
  /**
   * Consumes up to `count` bytes and returns how many. Peeked bytes that have since been
   * overwritten count among them, so that none is skipped unseen.
   */
  commit(count: number): number;
  /**
   * Passes all bytes to `sink` until the writer closes, and gives their count. The sink stays open.
   * If it is cancelled, `error.bytesWritten` says how far it got, and the rest can still be read.
   */
  drainTo(sink: Sink, options?: WaitOptions): Promise<number>;
}

export class RingConsumer extends PollingReader implements RingReader {
  readonly #store: RingStore;
  /** Unread bytes stay outside the ring, as the producer may have taken their place. */
  #front = NO_BYTES;
  #droppedAtPeek: number | undefined;
  readonly #drains = new SerialQueue('reader');

  constructor(store: RingStore) {
    super();
    this.#store = store;
    store.onReadable = () => this.pollSoon();
  }

  get length(): number {
    return this.#front.length + this.#store.length;
  }

  peek(count: number, options?: WaitOptions): Promise<RingSpan> {
    // First, as a span that waited to be given could be overwritten.
    this.queue.yieldIfDue();
    return this.pollUntil(options, () => {
      this.#store.checkFits(checkInteger('count', count));
      return this.#peekNow(count);
    });
  }

  tryPeek(count?: number): RingSpan | undefined {
    if (count !== undefined) this.#store.checkFits(checkInteger('count', count));
    this.queue.throwIfClosed();
    return this.queue.idle ? this.#peekNow(count ?? this.length) : undefined;
  }

  commit(count: number): number {
    checkLimit('count', count);
    this.queue.throwIfClosed();
    const store = this.#store;
    const fromFront = Math.min(count, this.#front.length);
    const seenDropped = this.#droppedAtPeek ?? store.dropped;
    const overwritten = Math.min(count - fromFront, store.dropped - seenDropped);
    const fromRing = Math.min(count - fromFront - overwritten, store.length);
    if (fromFront > 0) this.#front = this.#front.subarray(fromFront);
    this.#droppedAtPeek = undefined;
    store.consume(fromRing);
    return fromFront + overwritten + fromRing;
  }

  drainTo(sink: Sink, options?: WaitOptions): Promise<number> {
    return runCounted(this.#drains, options, (turn) => drain(this, sink, turn));
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    const store = this.#store;
    const front = this.#front;
    this.#droppedAtPeek = undefined;
    this.#front = NO_BYTES;
    if (front.length > 0) return front;
    if (store.length === 0) return store.ending?.();
    const { first, second, length } = store.filled(Math.min(max, store.length));
    const chunk = concatBytes([first, second]);
    store.consume(length);
    return chunk;
  }

  protected override keep(bytes: Bytes): void {
    this.#front = this.#front.length > 0 ? concatBytes([bytes, this.#front]) : bytes;
  }

  protected override closeSource(): void {
    this.#front = NO_BYTES;
    this.#drains.close();
    this.#store.closeReader();
  }

  #peekNow(wanted: number): RingSpan | undefined {
    const store = this.#store;
    if (this.length < wanted && store.ending?.() === undefined) return undefined;
    this.#droppedAtPeek = store.dropped;
    const front = this.#front.subarray(0, wanted);
    const span = store.filled(Math.min(wanted - front.length, store.length));
    return front.length > 0 ? spanOf(concatBytes([front, span.first]), span.second) : span;
  }
}
