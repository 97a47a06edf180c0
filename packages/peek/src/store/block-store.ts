import type { Bytes } from '@x/core';
import type { Turn } from '@x/core/internal';
import { BLOCK_SIZE, blockStart } from './blocks.ts';
import { Store } from './store.ts';

/** A store that keeps its bytes in recycled blocks, and so hands out only copies. */
export abstract class BlockStore extends Store {
  /** The block that starts at `offset`, if it is in memory. Valid until the next `await`. */
  protected abstract blockAt(offset: number): Bytes | undefined;
  /** Fetches a block that `blockAt` did not have. It is valid only inside `use`. */
  protected abstract fetchBlock(
    offset: number,
    turn: Turn,
    use: (block: Bytes) => void,
  ): Promise<void>;

  trySlice(start: number, end: number): Bytes | undefined {
    this.throwIfClosed();
    const offset = blockStart(start);
    if (end > offset + BLOCK_SIZE) return undefined;
    return this.blockAt(offset)?.slice(start - offset, end - offset);
  }

  async slice(start: number, end: number, turn: Turn): Promise<Bytes> {
    const bytes = new Uint8Array(end - start);
    for (let offset = blockStart(start); offset < end; offset += BLOCK_SIZE) {
      const from = Math.max(start, offset);
      const copy = (block: Bytes): void =>
        bytes.set(block.subarray(from - offset, end - offset), from - start);
      this.throwIfClosed();
      const block = this.blockAt(offset);
      if (block) copy(block);
      else await this.fetchBlock(offset, turn, copy);
    }
    return bytes;
  }
}
