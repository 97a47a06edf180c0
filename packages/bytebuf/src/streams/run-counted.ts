import type { WaitOptions } from '@x/core';
import { isInterruption, type SerialQueue, type Turn } from '@x/core/internal';

/** `queue.run` for a fill or a drain: one that is cancelled before its turn has moved 0 bytes. */
export async function runCounted(
  queue: SerialQueue,
  options: WaitOptions | undefined,
  task: (turn: Turn) => Promise<number>,
): Promise<number> {
  try {
    return await queue.run(options, task);
  } catch (error) {
    if (isInterruption(error)) error.bytesWritten ??= 0;
    throw error;
  }
}
