import type { Bytes } from '@x/core';
import { Breather, passThrough, type Turn, unexpectedEnd } from '@x/core/internal';
import { BLOCK_SIZE, recycleBlock, takeBlock } from './blocks.ts';
import type { Store } from './store.ts';

/** What is cached of a file or Blob, which is cheap to read again. */
export const SMALL_CACHE_BYTES: number = 2 * 1024 * 1024;

/** Fills some or all of `target` with the bytes at `offset`, and gives their count. */
export type ReadInto = (target: Bytes, offset: number) => Promise<number>;

interface Entry {
  readonly block: Bytes;
  /** Those who wait for the block to be read. `undefined` once it has been. */
  waiters: Set<{ resolve(): void; reject(error: unknown): void }> | undefined;
  /** The block is not recycled while a read of it, or a caller, is under way. */
  users: number;
}

/** The most recently used blocks of a store. Callers who want the same block share one read. */
export class BlockCache {
  readonly #store: Store;
  readonly #readInto: ReadInto;
  /** By offset, the least recently used first. */
  readonly #entries = new Map<number, Entry>();
  /** A source that answers at once would starve the timeout of a call that spans many blocks. */
  readonly #breather = new Breather();
  #capacity: number;

  constructor(store: Store, maxBytes: number, readInto: ReadInto) {
    this.#store = store;
    this.#capacity = Math.max(Math.floor(maxBytes / BLOCK_SIZE), 1);
    this.#readInto = readInto;
  }

  get(offset: number): Bytes | undefined {
    const entry = this.#entries.get(offset);
    if (!entry || entry.waiters) return undefined;
    this.#entries.delete(offset);
    this.#entries.set(offset, entry);
    return entry.block;
  }

  /** For a block that `get` did not have. If the caller gives up, the read goes on for the next. */
  async fetch(offset: number, turn: Turn, use: (block: Bytes) => void): Promise<void> {
    const entry = this.#entries.get(offset) ?? this.#startReading(offset);
    const waiters = entry.waiters!;
    entry.users++;
    try {
      await this.#store.wait(turn, (resolve, reject) => {
        const waiter = { resolve, reject };
        waiters.add(waiter);
        return () => waiters.delete(waiter);
      });
      use(entry.block);
    } finally {
      entry.users--;
      this.#evict();
    }
  }

  /** Recycles every block, each as soon as it is out of use. */
  release(): void {
    this.#capacity = 0;
    this.#evict();
  }

  #startReading(offset: number): Entry {
    const entry: Entry = { block: takeBlock(), waiters: new Set(), users: 1 };
    this.#entries.set(offset, entry);
    void this.#read(offset, entry);
    return entry;
  }

  async #read(offset: number, entry: Entry): Promise<void> {
    const waiters = entry.waiters!;
    try {
      await this.#fill(entry.block, offset);
      entry.waiters = undefined;
      entry.users--;
      for (const waiter of waiters) waiter.resolve();
      this.#evict();
    } catch (error) {
      this.#entries.delete(offset);
      for (const waiter of waiters) waiter.reject(passThrough(error));
    }
  }

  async #fill(block: Bytes, offset: number): Promise<void> {
    const { length } = this.#store;
    const size = Math.min(BLOCK_SIZE, length - offset);
    for (let filled = 0; filled < size && !this.#store.closed;) {
      const count = await this.#readInto(block.subarray(filled, size), offset + filled);
      if (count === 0) throw unexpectedEnd('The size of the source', length, offset + filled);
      filled += count;
      if (this.#breather.due) await this.#breather.breathe();
    }
  }

  #evict(): void {
    for (const [offset, entry] of this.#entries) {
      if (this.#entries.size <= this.#capacity) return;
      if (entry.users > 0) continue;
      this.#entries.delete(offset);
      recycleBlock(entry.block);
    }
  }
}
