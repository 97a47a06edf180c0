import { type Sink, type Source, type SourceReader, TimeoutError } from '@x/core';
import {
  Alarm,
  awaitTeardown,
  isInterruption,
  leaveAtNextByte,
  now,
  prepareReader,
  prepareWriter,
  SerialQueue,
  type SerialWriter,
  transfer,
  type Turn,
} from '@x/core/internal';
import { checkCopyOptions, type CopyOptions } from './options.ts';
import { ProgressMeter } from './progress.ts';

/**
 * Moves all of `source` to `sink`, passing its chunks on uncopied. Like `pipeline`, it finishes the
 * sink on success and tears down both ends on failure.
 *
 * With `preventAbort` and `preventCancel`, a second call after a cancel carries on at the exact
 * next byte. A `Blob`, array or `Uint8Array` starts afresh, unless both calls get one Reader of it.
 *
 * @returns The number of bytes moved. An abort, timeout, close or limit has it in `bytesWritten`.
 */
export async function copy(source: Source, sink: Sink, options: CopyOptions = {}): Promise<number> {
  checkCopyOptions(options);
  const takeSource = prepareReader(source);
  const writer = prepareWriter(sink)();
  // A socket may echo, but a ByteBuf would never end.
  if (Object.is(source, sink) && 'writeBytes' in sink)
    throw new TypeError('sink must not be the source');
  const reader = takeSource();
  try {
    return await moveAndFinish(reader, writer, options);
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
  writer: SerialWriter,
  options: CopyOptions,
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
    if (stallTimeout !== Infinity) stall.setAt(now() + stallTimeout);
  };
  const onMoved = (count: number): void => {
    restartStallClock();
    onProgress?.(meter.measure(count));
  };
  const run = async (turn: Turn): Promise<number> => {
    moved = await transfer(reader, writer, turn, onMoved, maxBytes);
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
    if (isInterruption(error)) error.bytesWritten ??= moved;
    throw error;
  } finally {
    stopWatching();
    stall.clear();
  }
}

function stalled(timeout: number): TimeoutError {
  return new TimeoutError(`No bytes moved for ${timeout} ms`, { kind: 'stall', timeout });
}
