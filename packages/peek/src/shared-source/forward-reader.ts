import type { Bytes, SourceReader, WaitOptions } from '@x/core';
import {
  badNumber,
  checkInteger,
  checkLimit,
  checkOptions,
  concatBytes,
  SerialReader,
  type Turn,
  wrongType,
} from '@x/core/internal';
import type { Store } from '../store/store.ts';
import { SEEK } from '../window/seek.ts';

/** How much a byte read copies out for those that follow. */
const WINDOW_SIZE = 4096;
const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** Options of `SharedSource.reader`. */
export interface ForwardReaderOptions {
  /** The offset at which to begin. Default: 0. */
  start?: number | undefined;
  /** Makes the source seem to end this many bytes after `start`. */
  limit?: number | undefined;
}

/** Options of {@link ForwardReader.seek}. */
export interface SeekOptions extends WaitOptions {
  /** What the offset is added to. Default: `'start'`. `'end'` reads a stream to its end or limit. */
  from?: 'start' | 'current' | 'end' | undefined;
}

/**
 * A Reader of a shared source, with a position of its own. All offsets are the source's. Closing
 * it leaves the source and its other readers open. For lines or frames, wrap it in a `PeekReader`.
 */
export interface ForwardReader extends SourceReader {
  /** The offset of the next byte. */
  readonly position: number;
  /** Moves, and gives the new position. Past the end is allowed: reads there give `null`. */
  seek(offset: number, options?: SeekOptions): Promise<number>;
  /** Up to `length` bytes at `offset`, fewer only at the end or limit. The position stays. */
  readAt(offset: number, length: number, options?: WaitOptions): Promise<Bytes>;
  /** The next byte, or `null` at the end. */
  readByte(options?: WaitOptions): Promise<number | null>;
  /** `readByte` without waiting: `undefined` if it would have to. */
  tryReadByte(): number | null | undefined;
}

export class StoreReader extends SerialReader implements ForwardReader {
  readonly #store: Store;
  readonly #end: number;
  /** From `#index` on, bytes that come before the store's at `#next`. */
  #window: Bytes = NO_BYTES;
  #index = 0;
  #next: number;

  constructor(store: Store, options: ForwardReaderOptions) {
    super();
    checkOptions(options);
    this.#store = store;
    this.#next = checkInteger('start', options.start ?? 0);
    this.#end = this.#next + checkLimit('limit', options.limit ?? Infinity);
  }

  get position(): number {
    return this.#next - (this.#window.length - this.#index);
  }

  seek(offset: number, options?: SeekOptions): Promise<number> {
    return this.queue.runYielding(options, async (turn) => {
      if (!Number.isSafeInteger(offset)) throw badNumber('offset', 'an integer', offset);
      const origin = await this.#origin(options?.from ?? 'start', turn);
      this.#next =
        origin + checkInteger('offset', offset, -origin, Number.MAX_SAFE_INTEGER - origin);
      this.#setWindow(NO_BYTES);
      return this.#next;
    });
  }

  readAt(offset: number, length: number, options?: WaitOptions): Promise<Bytes> {
    return this.queue.runYielding(options, (turn) => {
      const end = checkInteger('offset', offset) + checkInteger('length', length);
      return this.#store.read(offset, Math.min(end, this.#end), turn);
    });
  }

  readByte(options?: WaitOptions): Promise<number | null> {
    return this.queue.runYielding(options, async (turn) => {
      const byte = this.#pollByte();
      if (byte !== undefined) return byte;
      this.#setWindow((await this.nextChunk(WINDOW_SIZE, turn)) ?? NO_BYTES);
      return this.#window.length > 0 ? this.#window[this.#index++]! : null;
    });
  }

  tryReadByte(): number | null | undefined {
    if (this.queue.idle) return this.#pollByte();
    this.queue.throwIfClosed();
    return undefined;
  }

  /** @internal */
  [SEEK](max: number): number {
    this.#store.throwIfClosed();
    if (!this.queue.idle || this.#index < this.#window.length) return 0;
    const count = Math.max(Math.min(max, Math.min(this.#end, this.#store.length) - this.#next), 0);
    this.#next += count;
    return count;
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    const store = this.#store;
    store.throwIfClosed();
    if (this.#index < this.#window.length) {
      const chunk = this.#window.subarray(this.#index, this.#index + max);
      this.#index += chunk.length;
      return chunk;
    }
    if (this.#next >= this.#end) return null;
    if (this.#next >= store.length) return store.complete ? null : undefined;
    const chunk = store.trySlice(this.#next, this.#chunkEnd(max));
    this.#next += chunk?.length ?? 0;
    return chunk;
  }

  protected async nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    if ((await this.#store.reach(this.#next + 1, turn)) <= this.#next) return null;
    const chunk = await this.#store.slice(this.#next, this.#chunkEnd(max), turn);
    this.#next += chunk.length;
    return chunk;
  }

  protected override keep(bytes: Bytes): void {
    const rest = this.#window.subarray(this.#index);
    this.#setWindow(rest.length > 0 ? concatBytes([bytes, rest]) : bytes);
  }

  protected override handBackSource(): number {
    return this.#window.length - this.#index;
  }

  #chunkEnd(max: number): number {
    const next = this.#next;
    const store = this.#store;
    return Math.min(next + max, store.blockStart(next) + store.blockSize, this.#end, store.length);
  }

  #pollByte(): number | null | undefined {
    this.#store.throwIfClosed();
    if (this.#index === this.#window.length) {
      const chunk = this.pollChunk(WINDOW_SIZE);
      if (!chunk) return chunk;
      this.#setWindow(chunk);
    }
    return this.#window[this.#index++];
  }

  #setWindow(bytes: Bytes): void {
    this.#window = bytes;
    this.#index = 0;
  }

  async #origin(from: SeekOptions['from'], turn: Turn): Promise<number> {
    this.#store.throwIfClosed();
    if (from === 'start') return 0;
    if (from === 'current') return this.position;
    if (from === 'end') return this.#store.reach(this.#end, turn);
    throw wrongType('from', "'start', 'current' or 'end'", from);
  }
}
