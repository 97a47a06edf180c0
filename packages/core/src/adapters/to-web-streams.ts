import { madeOf } from '../base/origins.ts';
import type { Bytes, Sink, Source } from '../contract.ts';
import { toReader } from './to-reader.ts';
import { toWriter } from './to-writer.ts';

/** Any source as a `ReadableStream` that reads nothing ahead. Cancelling it closes the source. */
export function toReadableStream(source: Source): ReadableStream<Bytes> {
  const reader = toReader(source);
  // Not a byte stream, which would detach buffers that a chunk may share with other bytes.
  const stream = new ReadableStream<Bytes>(
    {
      async pull(controller) {
        const chunk = await reader.read();
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      },
      cancel: () => reader.close(),
    },
    { highWaterMark: 0 },
  );
  return madeOf(reader, stream);
}

/** Any sink as a `WritableStream`. Aborting it interrupts a write in progress. */
export function toWritableStream(sink: Sink): WritableStream<Uint8Array> {
  const writer = toWriter(sink);
  return new WritableStream<Uint8Array>({
    write: (chunk, { signal }) =>
      writer.write(chunk, { signal }).catch(async (error: unknown) => {
        // A stream that fails in a write never calls `abort`.
        await writer.abort(signal?.aborted ? signal.reason : error);
        throw error;
      }),
    close: () => writer.close(),
    abort: (reason) => writer.abort(reason),
  });
}
