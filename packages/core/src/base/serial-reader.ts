import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes, WaitOptions } from '../contract.ts';
import { OrderedReader } from './ordered-reader.ts';

/** A Reader that waits in an async function, as one over other Readers does. */
export abstract class SerialReader extends OrderedReader {
  /**
   * Waits for at least one byte, or gives `null` at the end. Bytes past `max` are unread. It is
   * called only after `pollChunk` had nothing, and must reject promptly, having lost nothing, once
   * `turn` aborts.
   */
  protected abstract nextChunk(max: number, turn: Turn): Promise<Bytes | null>;

  protected readInTurn(max: number, options?: WaitOptions): Promise<Bytes | null> {
    const polled = this.queue.idle;
    return this.queue.run(options, (turn) => {
      const chunk = polled ? undefined : this.takeChunk(max);
      if (chunk !== undefined) return chunk;
      const next = this.nextChunk(max, turn);
      return max === Infinity ? next : next.then((bytes) => bytes && this.cutChunk(bytes, max));
    });
  }
}
