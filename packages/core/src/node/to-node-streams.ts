import { Readable, Writable } from 'node:stream';
import { toReader } from '../adapters/to-reader.ts';
import { toWriter } from '../adapters/to-writer.ts';
import { OrderedReader } from '../base/ordered-reader.ts';
import { madeOf } from '../base/origins.ts';
import { nextTick } from '../cancel/event-loop.ts';
import type { Sink, Source } from '../contract.ts';

type Callback = (error?: Error | null) => void;

/** Calls back outside the promise, so that what the stream's listeners throw is not swallowed. */
function settle(work: Promise<void>, callback: Callback, earlier: Error | null = null): void {
  work.then(
    () => nextTick(() => callback(earlier)),
    (error: Error) => nextTick(() => callback(earlier ?? error)),
  );
}

/**
 * Any source as a Node `Readable` that reads nothing ahead. Its end or destruction closes the source, but for
 * the rest of a stream of which it was a part, as by `limitReader`.
 */
export function toNodeReadable(source: Source): Readable {
  const reader = toReader(source);
  const stream = new Readable({
    highWaterMark: 0,
    read() {
      reader.read().then(
        (chunk) => nextTick(() => this.push(chunk)),
        (error: Error) => this.destroy(error),
      );
    },
    destroy(error, callback) {
      if (this.readableEnded && OrderedReader.hasLeftRest(reader)) callback(error);
      else settle(reader.close(), callback, error);
    },
  });
  return madeOf(reader, stream);
}

/** Any sink as a Node `Writable`. Ending it closes the sink, and destroying it aborts the sink. */
export function toNodeWritable(sink: Sink): Writable {
  const writer = toWriter(sink);
  return new Writable({
    write: (chunk: Uint8Array, _encoding, callback) => settle(writer.write(chunk), callback),
    final: (callback) => settle(writer.close(), callback),
    destroy: (error, callback) => settle(writer.abort(error ?? undefined), callback, error),
  });
}
