import type { Http2Session } from 'node:http2';
import { Alarm, now } from '../../cancel/alarm.ts';
import { nextTurn } from '../../cancel/breather.ts';
import { noop } from '../../support/noop.ts';
import type { Connection } from './connection.ts';
import { Lingerers } from './lingerers.ts';
import {
  httpMessageOf,
  keepDescriptor,
  resetOnClose,
  sessionRecordOf,
  wireOf,
} from './node-internals.ts';
import { onClose } from './on-close.ts';

/** How long a closing connection waits for its peer: to take more output, and then to close. */
const PATIENCE = 30_000;

const lingerers = /* @__PURE__ */ new Lingerers(PATIENCE);

/**
 * Closes a connection through its outermost layer, after a GOAWAY if it speaks HTTP/2, and without
 * an `'error'` that nobody may listen for. Its descriptor then lingers: see {@link lingerOnClose}.
 *
 * With `flush`, all that was written goes out first, unless the peer stops taking it. Without, the
 * connection is closed at once, or for HTTP/2 in the next turn. With `reset` as well, the peer gets
 * a TCP reset in place of a clean end, and nothing lingers. That is only for output that has not
 * finished.
 */
export function closeConnection(
  connection: Connection,
  options: { flush: boolean; reset?: boolean },
): void {
  const session = silence(connection);
  lingerOnClose(connection);
  connection.run(() => {
    if (options.flush) return flushAndDestroy(connection, session);
    if (options.reset) resetOnClose(connection.accepted);
    if (!session) return destroy(connection);
    // `session.destroy` would end the open streams as if they were whole.
    session.goaway();
    nextTurn(() => destroy(connection));
  });
}

/**
 * Has the descriptor outlive the connection's close, whoever closes it, so that what the kernel
 * holds is delivered. Neither the server nor a stage sees that, and it keeps no process alive.
 */
export function lingerOnClose({ accepted }: Connection): void {
  keepDescriptor(accepted, (heir) => lingerers.add(heir.unref()));
}

/** Hears the errors that a close can cause. Returns the HTTP/2 session, if one can be spoken to. */
function silence({ socket, accepted, session: known }: Connection): Http2Session | undefined {
  socket.on('error', noop);
  if (accepted !== socket) accepted.on('error', noop);
  // HTTP clients make an error of their own out of the close.
  httpMessageOf(socket)?.on('error', noop);
  const record = known ? undefined : sessionRecordOf(socket);
  const session = known ?? record?.session;
  if (!session?.connecting) return session?.destroyed ? undefined : session;
  for (const emitter of [session, ...(record?.pendingStreams ?? [])]) emitter.on('error', noop);
  return undefined;
}

function flushAndDestroy(connection: Connection, session: Http2Session | undefined): void {
  const { socket, accepted } = connection;
  if (socket.writableFinished || socket.destroyed) return destroy(connection);
  const sentSoFar = (): number => {
    const { bytesWritten, writeQueueSize } = wireOf(accepted);
    return bytesWritten - writeQueueSize;
  };
  let sent = sentSoFar();
  const giveUpIfStuck = (): void => {
    if (sent === (sent = sentSoFar()) && connection.writeHolds === 0) destroy(connection);
    else alarm.setAt(now() + PATIENCE);
  };
  const alarm = new Alarm(giveUpIfStuck, { keepAlive: false });
  alarm.setAt(now() + PATIENCE);
  onClose(accepted, () => alarm.clear());
  socket.once('finish', () => destroy(connection));
  if (session) session.close();
  else socket.end();
}

function destroy({ socket, accepted }: Connection): void {
  socket.destroy();
  accepted.destroy();
}
