import type { Bytes, SourceReader } from '@x/core';
import {
  isInterruption,
  overLimit,
  passThrough,
  SerialQueue,
  TimeSlice,
  type Turn,
} from '@x/core/internal';
import { noop } from '../noop.ts';
import { BlockCache, SMALL_CACHE_BYTES } from './block-cache.ts';
import { BlockStore } from './block-store.ts';
import { BLOCK_SIZE, freeBlocks, recycleBlock, takeBlock } from './blocks.ts';
import { canSpill, openSpillFile, type SpillFile } from './spill-file.ts';

/** Once a stream has spilled, this much is gathered for each write. */
const SPILL_BATCH_BYTES = 1024 * 1024;

/** The checked options of a stream's store. */
export interface StreamLimits {
  readonly maxMemoryBytes: number;
  readonly maxSpillBytes: number;
  readonly spillDirectory: string | undefined;
}

interface Waiter {
  readonly end: number;
  resolve(): void;
}

/** Keeps all that a stream has given: its start in a spill file if need be, the rest in memory. */
export class StreamStore extends BlockStore {
  length = 0;
  complete = false;
  readonly #source: SourceReader;
  readonly #limits: StreamLimits;
  readonly #waiters = new Set<Waiter>();
  /** Runs each pull, so that it can be cancelled once nobody waits for it. */
  readonly #pulls = new SerialQueue('shared source');
  /** The bytes from `#spilled` on. */
  readonly #blocks: Bytes[] = [];
  #spilled = 0;
  #spill: { readonly file: SpillFile; readonly cache: BlockCache } | undefined;
  #spilling: Promise<void> | undefined;
  #pumping = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(source: SourceReader, limits: StreamLimits) {
    super();
    this.#source = source;
    this.#limits = limits;
  }

  protected override async grow(end: number, turn: Turn): Promise<void> {
    if (!this.#failure) {
      await this.wait(turn, (resolve) => {
        const waiter = { end, resolve };
        this.#waiters.add(waiter);
        if (!this.#pumping) void this.#pump();
        return () => {
          this.#waiters.delete(waiter);
          if (this.#waiters.size === 0) this.#pulls.interrupt(undefined);
        };
      });
    }
    if (this.#failure && end > this.length) throw this.#failure.error;
  }

  protected blockAt(offset: number): Bytes | undefined {
    if (offset < this.#spilled) return this.#spill!.cache.get(offset);
    return this.#blocks[(offset - this.#spilled) / BLOCK_SIZE];
  }

  protected fetchBlocks(
    offset: number,
    end: number,
    turn: Turn,
    use: (blocks: Bytes) => void,
  ): Promise<boolean> {
    return this.#spill!.cache.fetch(offset, Math.min(end, this.#spilled), turn, use);
  }

  protected async release(): Promise<void> {
    try {
      await this.#source.close();
    } finally {
      await this.#spilling?.catch(noop);
      this.#blocks.splice(0).forEach(recycleBlock);
      this.#spill?.cache.release();
      await this.#spill?.file.close();
    }
  }

  /** Reads for as long as someone waits. */
  async #pump(): Promise<void> {
    this.#pumping = true;
    const timeSlice = new TimeSlice();
    while (this.#waiters.size > 0) {
      await this.#pulls.run(undefined, this.#pullOrNoteFailure);
      for (const waiter of this.#waiters) {
        if (waiter.end > this.length && !this.complete && !this.#failure) continue;
        this.#waiters.delete(waiter);
        waiter.resolve();
      }
      if (timeSlice.isUp && this.#waiters.size > 0) await timeSlice.yield();
    }
    this.#pumping = false;
  }

  readonly #pullOrNoteFailure = ({ signal }: Turn): Promise<void> =>
    this.#pull(signal).catch((error: unknown) => {
      const cancelled = signal.aborted && (isInterruption(error) || error === signal.reason);
      if (!cancelled) this.#failure = { error: passThrough(error) };
    });

  async #pull(signal: AbortSignal): Promise<void> {
    const { maxMemoryBytes, maxSpillBytes } = this.#limits;
    const spills = this.length >= maxMemoryBytes && maxSpillBytes > maxMemoryBytes && canSpill();
    const limit = spills ? maxSpillBytes : maxMemoryBytes;
    const used = this.length % BLOCK_SIZE;
    // At the limit, one byte tells a stream that fits from one that does not.
    const max = Math.min(BLOCK_SIZE - used, limit - this.length) || 1;
    const chunk = await this.#source.read({ max, signal });
    this.throwIfClosed();
    if (chunk === null) return void (this.complete = true);
    if (this.length === limit) {
      throw overLimit('The stream', limit, spills ? 'maxSpillBytes' : 'maxMemoryBytes');
    }
    if (used === 0) {
      if (spills && this.#spillIsDue()) await (this.#spilling = this.#spillBlocks());
      this.throwIfClosed();
      this.#blocks.push(takeBlock());
    }
    this.#blocks.at(-1)!.set(chunk, used);
    this.length += chunk.length;
  }

  #spillIsDue(): boolean {
    const inMemory = this.length - this.#spilled;
    return inMemory >= Math.min(this.#limits.maxMemoryBytes, SPILL_BATCH_BYTES);
  }

  /** Moves the blocks, all of them full, to the file. They stay readable meanwhile. */
  async #spillBlocks(): Promise<void> {
    if (!this.#spill) {
      const { maxMemoryBytes, spillDirectory } = this.#limits;
      const file = await openSpillFile(spillDirectory);
      const cacheBytes = Math.min(maxMemoryBytes, SMALL_CACHE_BYTES);
      this.#spill = { file, cache: new BlockCache(this, cacheBytes, file.readInto) };
    }
    await this.#spill.file.write(this.#blocks, this.#spilled);
    this.#spilled = this.length;
    freeBlocks(this.#blocks.splice(0));
  }
}
