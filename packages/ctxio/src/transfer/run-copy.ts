import { type SourceReader, TimeoutError } from '@x/core';
import {
  Alarm,
  awaitTeardown,
  isInterruption,
  leaveAtNextByte,
  SerialQueue,
  type SerialWriter,
  transfer,
  type TransferSink,
  type Turn,
} from '@x/core/internal';
import type { CopyOptions } from './options.ts';
import { ProgressMeter } from './progress.ts';

/** What a copy needs of a Writer. */
export type CopySink = TransferSink & Pick<SerialWriter, 'flush' | 'close' | 'abort' | 'handBack'>;

/** Gets the error, and how many bytes the sink had been given. */
type OnFailure = (error: unknown, moved: number) => void;

/** `copy` between a Reader and a Writer of ours. Apart, so that `readAll` carries no adapter of sinks. */
export async function runCopy(
  reader: SourceReader,
  writer: CopySink,
  options: CopyOptions,
  onFailure?: OnFailure,
): Promise<number> {
  try {
    return await moveAndFinish(reader, writer, options, onFailure);
  } catch (error) {
    await Promise.all([
      awaitTeardown(options.preventCancel ? leaveAtNextByte(reader) : reader.close()),
      awaitTeardown(options.preventAbort ? writer.handBack() : writer.abort(error)),
    ]);
    throw error;
  }
}

async function moveAndFinish(
  reader: SourceReader,
  writer: CopySink,
  options: CopyOptions,
  onFailure: OnFailure | undefined,
): Promise<number> {
  const { stallTimeout = Infinity, maxBytes, onProgress, preventClose } = options;
  // The queue turns the signal and both timeouts into one signal for every step.
  const queue = new SerialQueue('copy');
  const stall = new Alarm(() => queue.interrupt(stalled(stallTimeout)), {
    afterIo: true,
    keepAlive: true,
  });
  const meter = new ProgressMeter();
  let moved = 0;

  const restartStallClock = (): void => {
    if (stallTimeout !== Infinity) stall.setAt(performance.now() + stallTimeout);
  };
  const onMoved = (count: number): void => {
    moved = count;
    restartStallClock();
    onProgress?.(meter.measure(count));
  };
  const run = async (turn: Turn): Promise<number> => {
    await transfer(reader, writer, turn, onMoved, maxBytes);
    restartStallClock();
    await (preventClose ? writer.flush(turn) : writer.close(turn));
    await writer.handBack(turn);
    return moved;
  };

  // A sink that works off what it has buffered is not stalled either.
  const stopWatching = writer.watch({ onProgress: restartStallClock });
  restartStallClock();
  try {
    return await queue.run(options, run);
  } catch (error) {
    if (isInterruption(error)) moved = error.bytesWritten ??= moved;
    onFailure?.(error, moved);
    throw error;
  } finally {
    stopWatching();
    stall.clear();
  }
}

function stalled(timeout: number): TimeoutError {
  return new TimeoutError(`No bytes moved for ${timeout} ms`, { kind: 'stall', timeout });
}
