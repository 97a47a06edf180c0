import { type Sink, type Source, type SourceReader, toReader, type WaitOptions } from '@x/core';
import {
  awaitTeardown,
  isInterruption,
  leaveAtNextByte,
  prepareWriter,
  type SerialQueue,
  transfer,
  type Turn,
} from '@x/core/internal';

/** Runs `use` on a reader of `source`. A stream is then handed back, open; a Reader stays as it is. */
export async function withSource<T>(
  source: Source,
  use: (reader: SourceReader) => Promise<T>,
): Promise<T> {
  const reader = toReader(source);
  if (reader === source) return use(reader);
  try {
    const result = await use(reader);
    await awaitTeardown(reader.handBack());
    return result;
  } catch (error) {
    await awaitTeardown(leaveAtNextByte(reader));
    throw error;
  }
}

/** Passes all of `reader` to `sink`, which is then flushed and handed back, open. */
export async function drain(reader: SourceReader, sink: Sink, turn: Turn): Promise<number> {
  const writer = prepareWriter(sink)();
  let moved = 0;
  try {
    await transfer(reader, writer, turn, (count) => (moved = count));
    await writer.flush(turn);
    return moved;
  } catch (error) {
    if (isInterruption(error)) error.bytesWritten ??= moved;
    throw error;
  } finally {
    if (writer !== sink) await awaitTeardown(writer.handBack());
  }
}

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
