import { now } from './cancel/alarm.ts';
import { SerialQueue, type Turn } from './cancel/serial-queue.ts';
import type { SourceReader, WaitOptions } from './contract.ts';
import { isInterruption } from './errors.ts';
import type { SerialWriter } from './write/serial-writer.ts';

/** Milliseconds between turns of the event loop, in a loop that never has to wait. */
const LONGEST_RUN = 10;

/** Keeps a loop over always-ready streams from starving timers, its own timeout among them. */
export class Breather {
  #dueAt = now() + LONGEST_RUN;

  get due(): boolean {
    return now() >= this.#dueAt;
  }

  async breathe(): Promise<void> {
    await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
    this.#dueAt = now() + LONGEST_RUN;
  }
}

/**
 * Passes all that is left in `reader` to `writer`, uncopied, and gives the count. It neither
 * flushes, closes nor hands back. If it is interrupted, `error.bytesWritten` is the count so far
 * and the rest is still in `reader`.
 */
export async function transfer(
  reader: SourceReader,
  writer: SerialWriter,
  options?: WaitOptions,
  onProgress?: (moved: number) => void,
): Promise<number> {
  let moved = 0;
  const loop = async (turn: Turn): Promise<number> => {
    const breather = new Breather();
    for (let chunk; (chunk = await reader.read(turn));) {
      try {
        await writer.writeOwned(chunk, turn);
      } catch (error) {
        if (!isInterruption(error)) throw error;
        moved += error.bytesWritten ?? 0;
        reader.unread(chunk.subarray(error.bytesWritten));
        throw error;
      }
      moved += chunk.length;
      onProgress?.(moved);
      if (breather.due) await breather.breathe();
    }
    return moved;
  };
  try {
    // The queue turns a timeout for the whole call into a signal for each step.
    return await new SerialQueue('transfer').run(options, loop);
  } catch (error) {
    if (isInterruption(error)) error.bytesWritten = moved;
    throw error;
  }
}
