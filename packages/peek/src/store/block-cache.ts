import { type Bytes, TimeoutError } from '@x/core';
import { nextTurn, passThrough, TimeSlice, type Turn } from '@x/core/internal';
import { unexpectedEnd } from '../unexpected-end.ts';
import { BLOCK_SIZE, recycleBlock, takeBlock } from './blocks.ts';
import type { Store } from './store.ts';

/** What is cached of a file or Blob, which is cheap to read again. */
export const SMALL_CACHE_BYTES: number = 2 * 1024 * 1024;

/** Fills some or all of `target` with the bytes at `offset`, and gives their count. */
export type ReadInto = (target: Bytes, offset: number, signal: AbortSignal) => Promise<number>;

interface Entry {
  readonly block: Bytes;
  readonly size: number;
  filled: number;
  readonly waiters: Set<{ resolve(): void; reject(error: unknown): void }>;
  /** The calls of `fetch` that are under way. */
  users: number;
  /** The reads that are under way, aborted ones included: any of them may yet write to the block. */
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
  /** By offset, the least recently used first. */
  readonly #entries = new Map<number, Entry>();
  /** A source that answers at once would starve the timeout of a call that spans many blocks. */
  readonly #timeSlice = new TimeSlice();
  #capacity: number;

  constructor(store: Store, maxBytes: number, readInto: ReadInto) {
    this.#store = store;
    this.#capacity = Math.max(Math.floor(maxBytes / BLOCK_SIZE), 1);
    this.#readInto = readInto;
  }

  get(offset: number): Bytes | undefined {
    const entry = this.#entries.get(offset);
    if (!entry || entry.filled < entry.size) return undefined;
    this.#entries.delete(offset);
    this.#entries.set(offset, entry);
    return entry.block;
  }

  /**
   * For a block that `get` did not have. A read is aborted when its last caller gives up, and is not
   * joined once one has timed out. Whatever it gives after that is still used.
   */
  async fetch(offset: number, turn: Turn, use: (block: Bytes) => void): Promise<void> {
    const entry = this.#entries.get(offset) ?? this.#newEntry(offset);
    entry.users++;
    try {
      await this.#store.wait(turn, (resolve, reject) => {
        const waiter = { resolve, reject };
        entry.waiters.add(waiter);
        if (!entry.joinable) void this.#read(offset, entry);
        return () => entry.waiters.delete(waiter);
      });
      use(entry.block);
    } catch (error) {
      if (error instanceof TimeoutError) entry.joinable = false;
      throw error;
    } finally {
      if (--entry.users === 0) abortReads(entry);
      this.#evict();
    }
  }

  /** Aborts every read, and lets go of each block as soon as it is out of use. */
  release(): void {
    this.#capacity = 0;
    this.#entries.forEach(abortReads);
    this.#evict();
  }

  #newEntry(offset: number): Entry {
    const entry: Entry = {
      block: takeBlock(),
      size: Math.min(BLOCK_SIZE, this.#store.length - offset),
      filled: 0,
      waiters: new Set(),
      users: 0,
      reads: 0,
      controller: undefined,
      joinable: false,
    };
    this.#entries.set(offset, entry);
    return entry;
  }

  async #read(offset: number, entry: Entry): Promise<void> {
    const { signal } = (entry.controller ??= new AbortController());
    entry.joinable = true;
    try {
      // The answer to an earlier read may be just about to come.
      if (entry.reads++ > 0) await nextTurn();
      await this.#fill(offset, entry, signal);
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

  async #fill(offset: number, entry: Entry, signal: AbortSignal): Promise<void> {
    const { block, size } = entry;
    while (entry.filled < size && !signal.aborted) {
      const from = entry.filled;
      const count = await this.#readInto(block.subarray(from, size), offset + from, signal);
      if (count === 0) {
        throw unexpectedEnd('The size of the source', this.#store.length, offset + from);
      }
      entry.filled = Math.max(entry.filled, from + count);
      if (this.#timeSlice.isUp) await this.#timeSlice.yield();
    }
  }

  #evict(): void {
    for (const [offset, entry] of this.#entries) {
      if (this.#entries.size <= this.#capacity) return;
      if (entry.users > 0) continue;
      this.#entries.delete(offset);
      if (entry.reads === 0) recycleBlock(entry.block);
    }
  }
}

function abortReads(entry: Entry): void {
  const { controller } = entry;
  entry.controller = undefined;
  entry.joinable = false;
  if (entry.reads > 0) controller?.abort();
}
