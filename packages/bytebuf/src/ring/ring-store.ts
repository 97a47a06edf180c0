import type { Bytes } from '@x/core';
import { Condition, overLimit } from '@x/core/internal';

/** A run of a ring's bytes, in place: `first`, and then `second` if it wraps round the end. */
export interface RingSpan {
  readonly first: Bytes;
  /** Empty unless `wraps`. */
  readonly second: Bytes;
  readonly wraps: boolean;
  /** Of both together. */
  readonly length: number;
}

export function spanOf(first: Bytes, second: Bytes): RingSpan {
  return { first, second, wraps: second.length > 0, length: first.length + second.length };
}

/** The memory and the state that the two ends of a ring share. */
export class RingStore {
  readonly size: number;
  readonly overwrite: boolean;
  /** For the writer: notified when space comes, and when either end closes. */
  readonly changed: Condition = new Condition();
  length = 0;
  dropped = 0;
  /** Set once no more bytes will come: what a read gives when the ring has run dry. */
  ending: (() => null) | undefined;
  readerClosed = false;
  /** Called when bytes or the end come. */
  onReadable: (() => void) | undefined;
  onReaderClosed: (() => void) | undefined;
  readonly #memory: ArrayBuffer;
  #start = 0;

  constructor(size: number, overwrite: boolean) {
    this.size = size;
    this.overwrite = overwrite;
    this.#memory = new ArrayBuffer(size);
  }

  /** How many bytes a write can add without waiting. */
  get room(): number {
    return this.overwrite ? this.size : this.size - this.length;
  }

  /** A wait for more than the ring holds would never end. */
  checkFits(count: number): void {
    if (count > this.size) throw overLimit(`A wait for ${count} bytes`, this.size, 'size');
  }

  /** The oldest `count` bytes. */
  filled(count: number): RingSpan {
    return this.#span(this.#start, count);
  }

  /** The next `count` bytes of space, at most `room`. The oldest bytes give way if need be. */
  vacant(count: number): RingSpan {
    const excess = this.length + count - this.size;
    if (excess > 0) {
      this.dropped += excess;
      this.consume(excess);
    }
    // No span of an empty ring is in use, so it can start over, and wrap less often.
    if (this.length === 0) this.#start = 0;
    return this.#span((this.#start + this.length) % this.size, count);
  }

  produce(count: number): void {
    this.length += count;
    this.onReadable?.();
  }

  consume(count: number): void {
    this.#start = (this.#start + count) % this.size;
    this.length -= count;
    this.changed.notify();
  }

  end(ending: () => null): void {
    this.ending = ending;
    this.onReadable?.();
    this.changed.notify();
  }

  closeReader(): void {
    this.readerClosed = true;
    this.consume(this.length);
    this.onReaderClosed?.();
  }

  #span(start: number, count: number): RingSpan {
    const beforeEnd = Math.min(count, this.size - start);
    return spanOf(
      new Uint8Array(this.#memory, start, beforeEnd),
      new Uint8Array(this.#memory, 0, count - beforeEnd),
    );
  }
}
