import { type Bytes, type Sink, type Source, type SourceReader, toReader } from '@x/core';
import {
  awaitTeardown,
  isInterruption,
  leaveAtNextByte,
  nextTurn,
  overLimit,
  prepareWriter,
  TimeSlice,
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

/** Passes all of `source` to `sink`, which is then flushed and handed back, open. */
export async function drain(source: Source, sink: Sink, turn: Turn): Promise<number> {
  const writer = prepareWriter(sink)();
  let moved = 0;
  try {
    await transfer(toReader(source), writer, turn, (count) => (moved = count));
    await writer.flush(turn);
    return moved;
  } catch (error) {
    if (isInterruption(error)) error.bytesWritten ??= moved;
    throw error;
  } finally {
    if (writer !== sink) await awaitTeardown(writer.handBack());
  }
}

/** What a fill needs of a `ByteBuf`. */
export interface FilledBuf {
  readonly writerIndex: number;
  readonly maxCapacity: number;
  writeBytes(bytes: Uint8Array): unknown;
}

/** Writes up to `max` bytes of `source` to `buf`, and gives the count. */
export function fill(buf: FilledBuf, source: Source, max: number, turn: Turn): Promise<number> {
  return withSource(source, (reader) => readInto(buf, reader, max, turn));
}

/** Unlike `transfer`, it stops at `max` without waiting to see whether more would come. */
async function readInto(
  buf: FilledBuf,
  reader: SourceReader,
  max: number,
  { signal }: Turn,
): Promise<number> {
  let filled = 0;
  let unwritten: Bytes | null = null;
  try {
    while (filled < max && (unwritten = await reader.read({ signal, max: max - filled }))) {
      const fitting = unwritten.subarray(0, buf.maxCapacity - buf.writerIndex);
      buf.writeBytes(fitting);
      filled += fitting.length;
      unwritten = unwritten.subarray(fitting.length);
      if (unwritten.length > 0) {
        const error = overLimit('The source', buf.maxCapacity, 'maxCapacity');
        throw Object.assign(error, { bytesWritten: filled });
      }
      if (TimeSlice.ofTurn().isUp) await nextTurn();
    }
    return filled;
  } catch (error) {
    if (unwritten) reader.unread(unwritten);
    if (isInterruption(error)) error.bytesWritten = filled;
    throw error;
  }
}

/** The `for await` of a buffer, which stays open if the loop is left early. */
export function chunksOf(buf: Source): AsyncIterableIterator<Bytes> {
  return toReader(buf).values({ preventCancel: true });
}
