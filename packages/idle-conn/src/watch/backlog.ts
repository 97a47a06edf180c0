// Tells a consumer that has yet to come for its bytes from one that is waiting for more of them.
import { nextTick } from '@x/core/internal';
import { type Connection, patchMethod } from '@x/core/internal/node';
import type { Readable } from 'node:stream';

/** By stream: how many bytes were buffered when `read` last found them too few. */
const tooFew = /* @__PURE__ */ new WeakMap<Readable, number>();

/** Whether `stream`, which is part of `connection`, has bytes that only wait for its consumer. */
export function isBackedUp(stream: Readable, connection: Connection): boolean {
  const unread = stream.readableLength;
  if (unread === 0) return false;
  if (unread >= stream.readableHighWaterMark) return true;
  if (stream.readableFlowing) return false;
  if (stream.listenerCount('readable') > 0) return !wantsMore(stream, connection);
  // Paused, or between two calls of a consumer that listens only while it waits.
  return stream.readableFlowing === false || stream.readableDidRead;
}

/** Whether somebody has begun to read `stream`, and has more to get from it. */
export function isPartlyRead(stream: Readable): boolean {
  return stream.readableDidRead && stream.readableLength > 0;
}

/**
 * A `for await` that is busy and a `read(size)` that waits for the rest of a frame leave a stream in
 * the same state. Only the calls of `read` differ, so they are followed from the first doubt on.
 */
function wantsMore(stream: Readable, connection: Connection): boolean {
  if (!tooFew.has(stream)) {
    tooFew.set(stream, stream.readableLength);
    patchMethod(stream, 'read', (read) => (size) => {
      const chunk = read.call(stream, size);
      if (size !== 0) tooFew.set(stream, chunk === null ? stream.readableLength : 0);
      return chunk;
    });
    // The latest call went unseen. A consumer that is waiting repeats it at this event.
    nextTick(() => {
      tooFew.set(stream, 0);
      if (stream.readable && stream.readableLength > 0)
        connection.run(() => stream.emit('readable'));
    });
  }
  return tooFew.get(stream) === stream.readableLength;
}
