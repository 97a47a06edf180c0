import type { Bytes } from '@x/core';
import type { Turn } from '@x/core/internal';
import { Store } from './store.ts';

/** A store that keeps its bytes in recycled blocks, and so hands out only copies. */
export abstract class BlockStore extends Store {
  /** The block that starts at `offset`, and perhaps later ones, if in memory. Valid until the next `await`. */
  protected abstract blockAt(offset: number): Bytes | undefined;
  /**
   * Fetches a block that `blockAt` did not have, and perhaps more of those up to `end`. They are
   * valid only inside `use`. Gives whether another call was fetching them already.
   */
  protected abstract fetchBlocks(
    offset: number,
    end: number,
    turn: Turn,
    use: (blocks: Bytes) => void,
  ): Promise<boolean>;

  trySlice(start: number, end: number): Bytes | undefined {
    this.throwIfClosed();
    const offset = this.blockStart(start);
    if (end > offset + this.blockSize) return undefined;
    return this.blockAt(offset)?.slice(start - offset, end - offset);
  }

  async slice(start: number, end: number, turn: Turn): Promise<Bytes> {
    const bytes = new Uint8Array(end - start);
    let offset = this.blockStart(start);
    const copy = (blocks: Bytes): void => {
      const from = Math.max(start, offset);
      bytes.set(blocks.subarray(from - offset, end - offset), from - start);
      offset += blocks.length;
    };
    for (let joined = false; offset < end;) {
      this.throwIfClosed();
      const block = this.blockAt(offset);
      if (block) copy(block);
      // A call that was joined may want the next block too, and is not to wait for all the rest.
      else joined = await this.fetchBlocks(offset, joined ? offset + 1 : end, turn, copy);
    }
    return bytes;
  }
}
