import type { Connection } from '@x/core/internal/node';
import type { IncomingMessage, ServerResponse } from 'node:http';

/** Fewer bytes than this cannot be another request. */
const SHORTEST_REQUEST = 'GET / HTTP/1.1\r\n\r\n'.length;

// Marks a response that we made the last of its connection. A `WeakSet` would slow garbage
// collection.
const IS_LAST = Symbol('is last');

type Response = ServerResponse & { [IS_LAST]?: boolean };

/** Since when `connection` has been between HTTP requests, or `undefined` if it is not. */
export function idleSince(connection: Connection): number | undefined {
  const { protocol, exchanges, socket, session } = connection;
  if (exchanges || protocol === 'upgraded' || connection.readHolds > 0) return undefined;
  if (socket.writableEnded || session?.closed) return undefined;
  // Bytes since the last answer are a new request. Not in HTTP/2, where they may be pings, and
  // where a GOAWAY tells the peer which requests to send again.
  if (protocol === 'http1' && socket.bytesRead > connection.bytesReadWhenAnswered) return undefined;
  return connection.answeredAt;
}

/**
 * Has the HTTP/1 response under way say `Connection: close`. Unlike closing an idle connection,
 * that cannot cross with the client's next request. It does nothing if a request is pipelined
 * behind it.
 */
export function closeAfterResponse(connection: Connection): void {
  if (connection.protocol !== 'http1' || connection.exchanges?.length !== 1) return;
  const [response] = connection.exchanges as Response[];
  if (!response || response[IS_LAST] || response.headersSent || connection.readHolds > 0) return;
  const read = connection.socket.bytesRead - connection.bytesReadWhenAnswered;
  if (read - wireLength(response.req) >= SHORTEST_REQUEST) return;
  if (!setKeepAlive(response, false)) return;
  response[IS_LAST] = true;
  connection.lingerOnClose();
}

/**
 * Has an HTTP/2 connection close after the streams under way. Not before its first, or the GOAWAY
 * would refuse the requests that came while it waited.
 */
export function closeAfterStreams(connection: Connection): void {
  const { session, exchanges } = connection;
  if (!exchanges || !session || session.closed || session.destroyed) return;
  connection.lingerOnClose();
  connection.run(() => session.close());
}

/** Takes {@link closeAfterResponse} back, if it still can, once a request is pipelined behind. */
export function keepOpenIfPipelined({ exchanges }: Connection): void {
  if (exchanges?.length !== 2) return;
  const [response] = exchanges as Response[];
  if (!response?.[IS_LAST]) return;
  response[IS_LAST] = false;
  setKeepAlive(response, true);
}

/**
 * Chooses between `Connection: keep-alive` and `close` for a response that has yet to send its
 * headers. Returns whether that changed anything. Node does not document `shouldKeepAlive`, and
 * without the field nothing changes.
 */
export function setKeepAlive(response: ServerResponse, keepAlive: boolean): boolean {
  if (response.shouldKeepAlive !== !keepAlive || response.headersSent) return false;
  response.shouldKeepAlive = keepAlive;
  return true;
}

/** The bytes of a request as clients write it. A chunked body may be of any length. */
function wireLength({ method, url, rawHeaders, headers }: IncomingMessage): number {
  if (headers['transfer-encoding']) return Infinity;
  const head = `${method} ${url} HTTP/1.1\r\n\r\n`.length;
  // Each name is followed by ": ", and each value by CRLF.
  const fields = rawHeaders.reduce((total, text) => total + text.length + 2, 0);
  return head + fields + Number(headers['content-length'] ?? 0);
}
