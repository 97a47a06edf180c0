import type { Http2Session } from 'node:http2';
import type { Socket } from 'node:net';
import { Alarm } from '../../cancel/alarm.ts';
import { nextTurn } from '../../cancel/event-loop.ts';
import { noop } from '../../support/noop.ts';
import { resetOnClose } from '../../support/transport.ts';
import { LingeringSockets } from './lingering-sockets.ts';
import { httpMessageOf, keepDescriptor, sessionRecordOf, wireOf } from './node-internals.ts';
import { onClose } from './on-close.ts';

/**
 * Milliseconds that a closing connection waits for its peer: to take more output, and then to
 * close.
 */
const CLOSE_TIMEOUT = 30_000;

const lingering = /* @__PURE__ */ new LingeringSockets(CLOSE_TIMEOUT);

/** What a close needs to know of a `Connection`. */
interface Connection {
  readonly accepted: Socket;
  readonly socket: Socket;
  readonly session: Http2Session | undefined;
  readonly writeHolds: number;
  run(callback: () => void): void;
}

/** How to close a connection. */
export interface CloseOptions {
  /**
   * Whether all that was written goes out first, unless the peer stops taking it. Otherwise the
   * connection is closed at once, or for HTTP/2 in the next turn of the event loop.
   */
  readonly flush: boolean;
  /**
   * Without `flush`: the peer gets a TCP reset in place of a clean end, and the descriptor closes
   * at once. Only for a socket that has not finished writing.
   */
  readonly reset?: boolean;
}

/** See `Connection#close`. */
export function closeConnection(connection: Connection, options: CloseOptions): void {
  const session = ignoreErrors(connection);
  lingerOnClose(connection);
  connection.run(() => {
    if (options.flush) return flushAndDestroy(connection, session);
    if (options.reset) resetOnClose(connection.accepted);
    if (!session) return destroy(connection);
    // `session.destroy` would end the open streams as if they were complete.
    session.goaway();
    nextTurn(() => destroy(connection));
  });
}

/** See `Connection#lingerOnClose`. */
export function lingerOnClose({ accepted }: Connection): void {
  keepDescriptor(accepted, (newSocket) => lingering.add(newSocket.unref()));
}

/**
 * Ignores the errors that a close can cause. Returns the HTTP/2 session, if it can send a GOAWAY.
 */
function ignoreErrors({ socket, accepted, session: known }: Connection): Http2Session | undefined {
  socket.on('error', noop);
  if (accepted !== socket) accepted.on('error', noop);
  // An HTTP client's request emits an error of its own when its socket closes.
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
    else alarm.setAt(performance.now() + CLOSE_TIMEOUT);
  };
  const alarm = new Alarm(giveUpIfStuck, { keepAlive: false });
  alarm.setAt(performance.now() + CLOSE_TIMEOUT);
  onClose(accepted, () => alarm.clear());
  socket.once('finish', () => destroy(connection));
  if (session) session.close();
  else socket.end();
}

function destroy({ socket, accepted }: Connection): void {
  socket.destroy();
  accepted.destroy();
}
