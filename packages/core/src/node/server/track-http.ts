import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServerHttp2Session, ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { layerBelow } from '../../support/transport.ts';
import { type Connection, connectionOf, type Exchange } from './connection.ts';
import { httpMessageOf, warnOfMissing } from './node-internals.ts';

// The connection is stored in a property. A closure for each request, or a lookup through HTTP/2's
// socket proxy, would cost measurable CPU.
const CONNECTION = Symbol('connection');

/** An exchange or an HTTP/2 session. */
interface Tracked {
  [CONNECTION]?: Connection;
}

/**
 * Keeps each {@link Connection} up to date from a server's events. Listening for them would not do:
 * a listener for `'upgrade'` or `'checkContinue'` changes how the server answers.
 */
export function trackHttp(
  event: unknown,
  first: unknown,
  second: unknown,
  tracksExchanges: boolean,
): void {
  if (!tracksExchanges && (event === 'request' || event === 'stream')) return;
  switch (event) {
    case 'request':
    case 'checkContinue':
    case 'checkExpectation': {
      const connection = http1Connection(first);
      if (!connection) return;
      if (connection.protocol !== 'http1') startHttp1(connection, second as ServerResponse);
      return begin(connection, second as ServerResponse);
    }
    case 'upgrade':
    case 'connect': {
      const connection = http1Connection(first);
      if (!connection) return;
      connection.protocol = 'upgraded';
      return connection.followTls();
    }
    case 'secureConnection':
      return startTls(first as Socket);
    case 'session': {
      const session = first as ServerHttp2Session;
      if (!session.socket) return;
      const connection = connectionOf(session.socket);
      connection.protocol = 'http2';
      connection.session = session;
      (session as Tracked)[CONNECTION] = connection;
      return;
    }
    case 'stream': {
      const stream = first as ServerHttp2Stream;
      const { session } = stream;
      const connection = (session as Tracked | undefined)?.[CONNECTION];
      if (connection) return begin(connection, stream);
      // The session began before the server had a stage.
      if (session?.socket) begin(connectionOf(session.socket), stream);
    }
  }
}

function startTls(socket: Socket): void {
  if ('encrypted' in socket && !layerBelow(socket)) {
    warnOfMissing('TLSSocket#_parent', 'the requests of a TLS connection go unseen');
  }
  connectionOf(socket).wrapIn(socket);
}

function startHttp1(connection: Connection, { socket }: ServerResponse): void {
  if (socket && httpMessageOf(socket) === undefined) {
    warnOfMissing('socket._httpMessage', 'a request that is older than its watch goes unseen');
  }
  connection.protocol = 'http1';
}

/** HTTP/2 requests are left out: they are tracked by their streams. */
function http1Connection(request: unknown): Connection | undefined {
  const { httpVersionMajor, socket } = (request ?? {}) as Partial<IncomingMessage>;
  return socket && httpVersionMajor !== 2 ? connectionOf(socket) : undefined;
}

function begin(connection: Connection, exchange: Exchange & Tracked): void {
  // A `'checkContinue'` listener may emit `'request'` for the same response again.
  if (exchange[CONNECTION]) return;
  exchange[CONNECTION] = connection;
  if (connection.exchanges) connection.exchanges.push(exchange);
  else connection.exchanges = [exchange];
  connection.answeredAt = undefined;
  exchange.on('close', onExchangeClose);
}

function onExchangeClose(this: Exchange & Tracked): void {
  const connection = this[CONNECTION]!;
  const { exchanges } = connection;
  const index = exchanges?.indexOf(this) ?? -1;
  if (!exchanges || index < 0) return;
  if (exchanges.length > 1) return void exchanges.splice(index, 1);
  connection.exchanges = undefined;
  // A handler may answer before the request's body has all come.
  const { req } = this as Partial<ServerResponse>;
  if (req && !req.complete) req.once('end', () => markAnswered(connection));
  else markAnswered(connection);
}

function markAnswered(connection: Connection): void {
  if (connection.exchanges) return;
  connection.answeredAt = performance.now();
  connection.bytesReadWhenAnswered = connection.socket.bytesRead;
}
