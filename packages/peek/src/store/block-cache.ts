import { type Bytes, TimeoutError } from '@x/core';
import { nextTurn, passThrough, TimeSlice, type Turn } from '@x/core/internal';
import { unexpectedEnd } from '../unexpected-end.ts';
import { BLOCK_SIZE, recycleBlock, takeBlock } from './blocks.ts';
import type { Store } from './store.ts';

/** What is cached of a file or Blob, which is cheap to read again. */
export const SMALL_CACHE_BYTES: number = 2 * 1024 * 1024;

/** The most that is asked for at once, unless one block is more. */
const LONGEST_READ = 16 * 2 ** 20;

/** Fills some or all of `target` with the bytes at `offset`, and gives their count. */
export type ReadInto = (target: Bytes, offset: number, signal: AbortSignal) => Promise<number>;

/** One or more blocks in a row, which are read together and forgotten together. */
interface Entry {
  readonly offset: number;
  readonly memory: Bytes;
  size: number;
  filled: number;
  readonly waiters: Set<{ resolve(): void; reject(error: unknown): void }>;
  /** The calls of `fetch` that are under way. */
  users: number;
  /** The reads that are under way, aborted ones included: any of them may yet write to `memory`. */
  reads: number;
  /** Aborts the reads, once no call is left to want them. */
  controller: AbortController | undefined;
  /** Whether a new call can count on a read that is under way. */
  joinable: boolean;
}

/** The most recently used blocks of a store. Callers who want the same block share one read. */
export class BlockCache {
  readonly #store: Store;
  readonly #readInto: ReadInto;
  /** The least recently used first. */
  readonly #entries = new Set<Entry>();
  /** By the offset of each of their blocks. */
  readonly #byBlock = new Map<number, Entry>();
  /** A source that answers at once would starve the timeout of a call that spans many blocks. */
  readonly #timeSlice = new TimeSlice();
  #capacity: number;
  #heldBytes = 0;
  /**
   * How many blocks one read asks for at most. It starts again at 1 when a longer read is given up or
   * fails, so that a retry gets further, and doubles with each full answer, up to `#longestSpan`.
   */
  #span: number;
  /** Half of the shortest read of several blocks that has failed: the source may refuse so much. */
  #longestSpan: number;

  constructor(store: Store, maxBytes: number, readInto: ReadInto) {
    this.#store = store;
    this.#capacity = Math.max(maxBytes, store.blockSize);
    this.#readInto = readInto;
    this.#span = this.#longestSpan = Math.max(Math.floor(LONGEST_READ / store.blockSize), 1);
  }

  /** The block at `offset`, and those after it that were read with it. */
  get(offset: number): Bytes | undefined {
    const entry = this.#byBlock.get(offset);
    if (!entry || entry.filled < entry.size) return undefined;
    this.#entries.delete(entry);
    this.#entries.add(entry);
    return bytesFrom(entry, offset);
  }

  /**
   * For a block that `get` did not have. The missing blocks that follow it, up to `end`, come in the
   * same read. That is aborted when its last caller gives up, and is not joined once one has timed
   * out. Whatever it gives after that is still used. Gives whether another call wanted it already.
   */
  async fetch(
    offset: number,
    end: number,
    turn: Turn,
    use: (blocks: Bytes) => void,
  ): Promise<boolean> {
    const entry = this.#entryFor(offset, end);
    const joined = entry.users++ > 0;
    try {
      await this.#store.wait(turn, (resolve, reject) => {
        const waiter = { resolve, reject };
        entry.waiters.add(waiter);
        if (!entry.joinable) void this.#read(entry);
        return () => entry.waiters.delete(waiter);
      });
      use(bytesFrom(entry, offset));
      return joined;
    } catch (error) {
      if (error instanceof TimeoutError) entry.joinable = false;
      throw error;
    } finally {
      if (--entry.users === 0) this.#abandon(entry);
      this.#evict();
    }
  }

  /** Aborts every read, and lets go of each block as soon as it is out of use. */
  release(): void {
    this.#capacity = 0;
    this.#entries.forEach(abortReads);
    this.#evict();
  }

  /** A short read does not wait for a much longer one: it takes over the blocks that it wants. */
  #entryFor(offset: number, end: number): Entry {
    const { blockSize, length } = this.#store;
    const pending = this.#byBlock.get(offset);
    if (pending && pending.size <= 2 * Math.max(end - offset, blockSize)) return pending;
    const stop = Math.min(end, offset + this.#span * blockSize);
    let next = offset + blockSize;
    while (next < stop && (this.#byBlock.get(next) ?? pending) === pending) next += blockSize;
    const size = Math.min(next, length) - offset;
    const entry: Entry = {
      offset,
      // A last block that is short takes a whole one too, if that can be a recycled one.
      memory: takeBlock(Math.max(size, Math.min(blockSize, BLOCK_SIZE))),
      size,
      filled: 0,
      waiters: new Set(),
      users: 0,
      reads: 0,
      controller: undefined,
      joinable: false,
    };
    this.#entries.add(entry);
    this.#heldBytes += entry.memory.length;
    for (let at = offset; at < next; at += blockSize) this.#byBlock.set(at, entry);
    return entry;
  }

  /** Gives up the blocks that did not come, or a short read of one would have to fetch them all. */
  #abandon(entry: Entry): void {
    abortReads(entry);
    if (entry.filled >= entry.size) return;
    if (entry.size > this.#store.blockSize) this.#span = 1;
    this.#shorten(entry, this.#store.blockStart(entry.filled) || this.#store.blockSize);
  }

  #shorten(entry: Entry, size: number): void {
    for (let at = size; at < entry.size; at += this.#store.blockSize) {
      if (this.#byBlock.get(entry.offset + at) === entry) this.#byBlock.delete(entry.offset + at);
    }
    entry.size = Math.min(size, entry.size);
  }

  async #read(entry: Entry): Promise<void> {
    const { signal } = (entry.controller ??= new AbortController());
    entry.joinable = true;
    try {
      // The answer to an earlier read may be just about to come.
      if (entry.reads++ > 0) await nextTurn();
      await this.#fill(entry, signal);
      if (entry.filled < entry.size) return;
      for (const waiter of entry.waiters) waiter.resolve();
      entry.waiters.clear();
    } catch (error) {
      if (signal.aborted) return;
      entry.joinable = false;
      for (const waiter of entry.waiters) waiter.reject(passThrough(error));
      entry.waiters.clear();
    } finally {
      entry.reads--;
    }
  }

  async #fill(entry: Entry, signal: AbortSignal): Promise<void> {
    const { offset, memory } = entry;
    const { blockSize } = this.#store;
    while (entry.filled < entry.size && !signal.aborted) {
      const from = entry.filled;
      const to = Math.min(entry.size, this.#store.blockStart(from) + this.#span * blockSize);
      let count;
      try {
        count = await this.#readInto(memory.subarray(from, to), offset + from, signal);
      } catch (error) {
        const blocks = Math.ceil((to - from) / blockSize);
        if (blocks === 1 || signal.aborted) throw error;
        this.#longestSpan = Math.min(this.#longestSpan, blocks >> 1);
        this.#span = 1;
        continue;
      }
      if (count === this.#span * blockSize)
        this.#span = Math.min(2 * this.#span, this.#longestSpan);
      if (count === 0) {
        throw unexpectedEnd('The size of the source', this.#store.length, offset + from);
      }
      entry.filled = Math.max(entry.filled, from + count);
      if (this.#timeSlice.isUp) await this.#timeSlice.yield();
    }
  }

  #evict(): void {
    for (const entry of this.#entries) {
      if (this.#heldBytes <= this.#capacity) return;
      if (entry.users > 0) continue;
      this.#entries.delete(entry);
      this.#heldBytes -= entry.memory.length;
      this.#shorten(entry, 0);
      if (entry.reads === 0) recycleBlock(entry.memory);
    }
  }
}

function bytesFrom(entry: Entry, offset: number): Bytes {
  return entry.memory.subarray(offset - entry.offset, entry.size);
}

function abortReads(entry: Entry): void {
  const { controller } = entry;
  entry.controller = undefined;
  entry.joinable = false;
  if (entry.reads > 0) controller?.abort();
}
