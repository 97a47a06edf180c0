// Decides what unread bytes in a stream's buffer mean. If the app is busy and will come for them,
// the silence is not the peer's fault. If it waits for more bytes, or has stopped reading for good,
// the clocks run.
import { type Connection, patchMethod, serverOf } from '@x/core/internal/node';
import type { Duplex, Readable } from 'node:stream';

/**
 * A consumer that leaves bytes unread for this many milliseconds is taken to have stopped for good.
 */
const MAX_UNREAD_TIME = 300_000;

/** By stream: how many bytes were unread at the last poll, and since when. */
const backlogs = /* @__PURE__ */ new WeakMap<Readable, { unread: number; since: number }>();
/**
 * By stream: how many bytes were buffered when `read(size)` last returned `null` for want of more.
 */
const bufferedAtShortRead = /* @__PURE__ */ new WeakMap<Readable, number>();
/** By connection: its streams that have had no `read` call since we patched that method. */
const undecided = /* @__PURE__ */ new WeakMap<Connection, Set<Readable>>();

/** Whether `stream`, which is part of `connection`, has bytes that only wait for its consumer. */
export function isBackedUp(stream: Readable, connection: Connection): boolean {
  const unread = stream.readableLength;
  if (unread === 0) return false;
  if (unread >= stream.readableHighWaterMark) return true;
  if (stream.readableFlowing) return false;
  const listens = stream.listenerCount('readable') > 0;
  if (!listens && stream.readableFlowing === false) return true;
  return isBeingRead(stream, connection) && !(listens && mayWantMore(stream, connection));
}

/** Whether a consumer has begun to read `stream`, and may yet come back for what is left. */
export function isBeingRead(stream: Readable, { accepted }: Connection): boolean {
  const unread = stream.readableLength;
  if (unread === 0 || !stream.readableDidRead) return false;
  const listens = stream.listenerCount('readable') + stream.listenerCount('data') > 0;
  // A server's handler that has answered and listens no more, as when it refuses the rest of a
  // body.
  if (!listens && (stream as Duplex).writableEnded && serverOf(accepted)) return false;
  if (backlogs.get(stream)?.unread !== unread)
    backlogs.set(stream, { unread, since: performance.now() });
  return performance.now() - backlogs.get(stream)!.since < MAX_UNREAD_TIME;
}

/**
 * Whether the consumer may be waiting for more than is buffered. A `for await` that is busy and a
 * `read(size)` that waits for the rest of a frame leave a stream in the same state. Only the
 * results of `read` differ, so that is patched the first time that the question comes up.
 */
function mayWantMore(stream: Readable, connection: Connection): boolean {
  if (!bufferedAtShortRead.has(stream)) {
    bufferedAtShortRead.set(stream, stream.readableLength);
    const streams = (undecided.get(connection) ?? new Set()).add(stream);
    undecided.set(connection, streams);
    stream.once('close', () => streams.delete(stream));
    patchMethod(stream, 'read', (read) => (size) => {
      const chunk = read.call(stream, size);
      if (size === 0) return chunk;
      streams.delete(stream);
      bufferedAtShortRead.set(stream, chunk === null ? stream.readableLength : 0);
      return chunk;
    });
  }
  return bufferedAtShortRead.get(stream) === stream.readableLength;
}

/**
 * Before a timeout: emits `'readable'` to each consumer that may be busy or waiting. One that waits
 * then calls `read` again.
 *
 * @returns Whether there was any.
 */
export function askUndecidedConsumers(connection: Connection): boolean {
  const streams = [...(undecided.get(connection) ?? [])];
  undecided.delete(connection);
  for (const stream of streams) {
    bufferedAtShortRead.set(stream, 0);
    if (stream.readable && stream.readableLength > 0) stream.emit('readable');
  }
  return streams.length > 0;
}
