import type { Bytes } from '@x/core';
import type { Turn } from '@x/core/internal';
import { BlockCache, type ReadInto } from './block-cache.ts';
import { BlockStore } from './block-store.ts';

/** Something of a known size that can be read at any position. */
export interface Positional {
  readonly size: number;
  readonly readInto: ReadInto;
  close(): PromiseLike<void> | void;
}

/** A file, a Blob or a user's random-access object, read through a cache. */
export class PositionalStore extends BlockStore {
  readonly length: number;
  readonly complete = true;
  readonly #source: Positional;
  readonly #cache: BlockCache;

  constructor(source: Positional, maxMemoryBytes: number, blockSize: number | undefined) {
    super(blockSize);
    this.length = source.size;
    this.#source = source;
    this.#cache = new BlockCache(this, maxMemoryBytes, source.readInto);
  }

  protected blockAt(offset: number): Bytes | undefined {
    return this.#cache.get(offset);
  }

  protected fetchBlocks(
    offset: number,
    end: number,
    turn: Turn,
    use: (blocks: Bytes) => void,
  ): Promise<boolean> {
    return this.#cache.fetch(offset, end, turn, use);
  }

  protected async release(): Promise<void> {
    this.#cache.release();
    await this.#source.close();
  }
}
