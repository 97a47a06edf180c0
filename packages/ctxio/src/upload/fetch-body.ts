import type { Bytes } from '@x/core';
import { noop } from '../noop.ts';
import type { UploadReader } from './upload-reader.ts';

/** An upload as the `body` of a `fetch`. */
export function toFetchBody(reader: UploadReader): ReadableStream<Bytes> {
  let begun = false;
  const stream = new ReadableStream<Bytes>(
    {
      async pull(controller) {
        // Terminated before its first read, the request has not left and has no answer to lose.
        begun ||= !reader.termination.aborted;
        try {
          const chunk = await reader.read();
          if (chunk) controller.enqueue(chunk);
          else controller.close();
        } catch (error) {
          // Closing the stream would make the upload look complete, and failing it would lose the
          // server's answer. A pull that never settles does neither.
          if (begun && reader.termination.aborted) await new Promise(noop);
          reader.terminate(error).catch(noop);
          throw error;
        }
      },
      cancel: (reason) => reader.terminate(reason),
    },
    { highWaterMark: 0 },
  );

  // On abort, Node's fetch calls `cancel` while it holds the lock itself. The stream refuses that,
  // and fetch then reads the body to its end, into nothing. So the attempt is enough.
  const cancel = stream.cancel.bind(stream);
  return Object.assign(stream, {
    cancel(reason?: unknown): Promise<void> {
      reader.terminate(reason).catch(noop);
      return cancel(reason);
    },
  });
}
