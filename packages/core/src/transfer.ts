import { now } from './cancel/alarm.ts';
import { SerialQueue, type Turn } from './cancel/serial-queue.ts';
import { throwIfCancelled } from './cancel/wait.ts';
import type { Bytes, SourceReader, WaitOptions } from './contract.ts';
import { isInterruption, overLimit } from './errors.ts';
import type { SerialWriter } from './write/serial-writer.ts';

/** Milliseconds between turns of the event loop, in a loop that never has to wait. */
const LONGEST_RUN = 10;

/** Resolves in a later task of the event loop. A timer would not do: hidden tabs delay those. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Keeps a loop over always-ready streams from starving timers, its own timeout among them. */
export class Breather {
  #dueAt = now() + LONGEST_RUN;

  get due(): boolean {
    return now() >= this.#dueAt;
  }

  async breathe(): Promise<void> {
    await nextTask();
    this.#dueAt = now() + LONGEST_RUN;
  }
}

/**
 * Passes all that is left in `reader` to `writer`, uncopied, and gives the count. It neither
 * flushes, closes nor hands back. If it fails, what the sink was not given is still in `reader`,
 * and an interruption, or the `LimitError` past `maxBytes`, has the count in `bytesWritten`.
 */
export async function transfer(
  reader: SourceReader,
  writer: SerialWriter,
  options?: WaitOptions,
  onProgress?: (moved: number) => void,
  maxBytes: number = Infinity,
): Promise<number> {
  // The queue turns a timeout for the whole call into a signal for each step.
  const queue = new SerialQueue('transfer');
  let moved = 0;
  /** Taken from the source, and not yet given to the sink. */
  let inHand: Bytes | null | undefined;
  let awaitingSource = false;
  let cutShort = false;
  let sinkFailure: { readonly error: unknown } | undefined;

  // Only a wait for the source is cut short: a write finds a broken sink by itself.
  const onFailure = (error: unknown): void => {
    sinkFailure ??= { error };
    cutShort ||= awaitingSource;
    if (cutShort) queue.interrupt(error);
  };

  const loop = async (turn: Turn): Promise<number> => {
    const breather = new Breather();
    for (;;) {
      if (breather.due) await breather.breathe();
      throwIfCancelled(turn);
      inHand ??= reader.tryRead();
      if (inHand === undefined) {
        if (sinkFailure) throw sinkFailure.error;
        awaitingSource = true;
        inHand = await reader.read(turn);
        awaitingSource = false;
      }
      if (inHand === null) return moved;

      const { length } = inHand;
      const room = maxBytes - moved;
      if (room === 0) {
        throw Object.assign(overLimit('The source', maxBytes, 'maxBytes'), { bytesWritten: moved });
      }
      let count = 0;
      try {
        count = await writer.writeSome(length > room ? inHand.subarray(0, room) : inHand, turn);
      } catch (error) {
        if (isInterruption(error)) count = error.bytesWritten ?? 0;
        throw error;
      } finally {
        moved += count;
        inHand = count < length ? inHand.subarray(count) : undefined;
      }
      onProgress?.(moved);
    }
  };

  const stopWatching = writer.watch({ onFailure });
  try {
    return await queue.run(options, loop);
  } catch (caught) {
    const error = cutShort ? sinkFailure!.error : caught;
    if (inHand) reader.unread(inHand);
    if (isInterruption(error)) error.bytesWritten = moved;
    throw error;
  } finally {
    stopWatching();
  }
}
