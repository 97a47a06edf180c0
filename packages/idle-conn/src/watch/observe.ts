import { type Connection, hasReceivedEnd, serverOf, httpMessageOf } from '@x/core/internal/node';
import type { ServerResponse } from 'node:http';
import type { Http2Stream } from 'node:http2';
import { adoptedStreams } from './adopted-sessions.ts';
import { isBackedUp, isBeingRead } from './backlog.ts';
import { hasStoppedReading } from './node-internals.ts';
import { owesContinue, owesHeaders, owesUpgrade } from './owed-answers.ts';

/**
 * What the peer owes us.
 * - `'expected'`: more of a message, as far as can be told.
 * - `'optional'`: nothing, between two HTTP requests.
 * - `'optional or begun'`: the same under TLS, where the start of a request shows only on the wire.
 * - `'ended'`: nothing ever again.
 * - `'gone'`: nor can it be sent anything, though Node has yet to notice.
 * - `'our turn'`: it is waiting for us, or could not send if it wanted to.
 */
type Input = 'expected' | 'optional' | 'optional or begun' | 'ended' | 'gone' | 'our turn';

/** A connection at one moment. */
export interface Observation {
  /** Bytes so far from the kernel. After the end of the input, only those that the app has read. */
  readonly received: number;
  /** Bytes so far to the kernel. */
  readonly sent: number;
  readonly input: Input;
  /** Whether output is waiting for the peer to make room. */
  readonly blocked: boolean;
  /** Whether a server's client could leave without Node noticing, as nothing reads the socket. */
  readonly isCloseHidden: boolean;
}

/**
 * Reads counters and state only. Listeners would not do, as HTTP and TLS take their bytes straight
 * from the socket's handle.
 */
export function observe(connection: Connection): Observation {
  const { socket } = connection;
  const { bytesRead, bytesWritten, writeQueueSize } = connection.wire;
  const held = connection.readHolds > 0 || connection.writeHolds > 0;
  const state = held ? 'our turn' : stateOf(connection);
  const isCloseHidden =
    !held && (state === 'our turn' || state === 'ended') && hidesClose(connection);
  const input = isCloseHidden && isGone(connection) ? 'gone' : state;
  return {
    received: bytesRead - (input === 'ended' || input === 'gone' ? socket.readableLength : 0),
    sent: bytesWritten - writeQueueSize,
    input: input === 'flow-controlled' ? 'our turn' : input,
    blocked: writeQueueSize > 0 || state === 'flow-controlled',
    isCloseHidden,
  };
}

function hidesClose(connection: Connection): boolean {
  const { accepted, socket } = connection;
  if (!serverOf(accepted)) return false;
  return hasClientEnded(connection) || hasStoppedReading(accepted) || hasStoppedReading(socket);
}

/**
 * The kernel also reports a disconnection when both sides have ended in good order. That does not
 * count while the app is still reading its input.
 */
function isGone(connection: Connection): boolean {
  const { socket } = connection;
  return !(socket.writableFinished && isBeingRead(socket, connection)) && connection.isDisconnected;
}

function hasClientEnded({ accepted, socket }: Connection): boolean {
  return Boolean(serverOf(accepted)) && (hasReceivedEnd(socket) || hasReceivedEnd(accepted));
}

/**
 * `'flow-controlled'`: HTTP/2 output waits for the peer's window, which the socket does not show.
 */
type State = Input | 'flow-controlled';

function stateOf(connection: Connection): State {
  const { socket, protocol, exchanges, bytesReadWhenAnswered } = connection;
  const open = adoptedStreams(connection) ?? exchanges;
  if (open) return stateOfExchanges(open, connection);
  if (protocol === 'http2') return bytesReadWhenAnswered > 0 ? 'optional' : 'expected';

  // A request that began before the server was hooked is known only to its socket.
  const message = httpMessageOf(socket);
  if (message && 'writeHead' in message) return stateOfResponse(message, connection);
  if (socket.readableEnded) return 'ended';
  if (connection.handshakePaused || isNotReading(connection) || owesUpgrade(connection)) {
    // A client that has closed looks like one that has only ended its input. If nobody is reading
    // that input, `'our turn'` would keep the connection open for ever.
    return hasClientEnded(connection) && !isBeingRead(socket, connection) ? 'ended' : 'our turn';
  }
  if (protocol !== 'http1' || socket.bytesRead > bytesReadWhenAnswered) return 'expected';
  return 'encrypted' in socket ? 'optional or begun' : 'optional';
}

/** One handler at work keeps the whole connection alive, as closing it would lose that answer. */
function stateOfExchanges(
  exchanges: Iterable<ServerResponse | Http2Stream>,
  connection: Connection,
): State {
  let result: State = 'optional';
  for (const exchange of exchanges) {
    const state =
      'writeHead' in exchange
        ? stateOfResponse(exchange, connection)
        : stateOfStream(exchange, connection);
    if (state === 'our turn') return state;
    if (result !== 'flow-controlled' && state !== 'optional') result = state;
  }
  return result;
}

function stateOfResponse(response: ServerResponse, connection: Connection): State {
  const { req: request } = response;
  const ours =
    request.complete ||
    owesContinue(response) ||
    isBackedUp(request, connection) ||
    isNotReading(connection);
  return ours ? 'our turn' : 'expected';
}

function stateOfStream(stream: Http2Stream, connection: Connection): State {
  if (stream.closed) return isBeingRead(stream, connection) ? 'our turn' : 'optional';
  const { localClose, remoteClose, localWindowSize } = stream.state;
  // `respondWithFile` ends the stream at once, and sends the file without using its buffer.
  const finishing = stream.sentHeaders !== undefined && stream.writableEnded && !localClose;
  if (stream.writableLength > 0 || finishing) return 'flow-controlled';
  const ours =
    remoteClose || localWindowSize === 0 || isBackedUp(stream, connection) || owesHeaders(stream);
  return ours ? 'our turn' : 'expected';
}

function isNotReading(connection: Connection): boolean {
  return hasStoppedReading(connection.socket) || isBackedUp(connection.socket, connection);
}
