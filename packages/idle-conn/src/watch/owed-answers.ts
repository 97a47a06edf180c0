// Requests after which the peer must wait for our answer before it sends more.
import { type Connection, connectionOf } from '@x/core/internal/node';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2Stream } from 'node:http2';
import { hasSentContinue } from './node-internals.ts';

const writtenBeforeUpgrade = /* @__PURE__ */ new WeakMap<Connection, number>();
const askingStreams = /* @__PURE__ */ new WeakSet<Http2Stream>();

/**
 * Is given each of a server's events. Node emits these three only to an app that listens for them,
 * and so means to answer.
 */
export function noteOwedAnswer(event: string | symbol, args: readonly unknown[]): void {
  if (event !== 'upgrade' && event !== 'connect' && event !== 'checkContinue') return;
  const request = args[0] as IncomingMessage | Http2ServerRequest | undefined;
  if (request?.httpVersionMajor === 2) askingStreams.add((request as Http2ServerRequest).stream);
  else if (request?.httpVersionMajor === 1 && event !== 'checkContinue') {
    const connection = connectionOf(request.socket);
    writtenBeforeUpgrade.set(connection, connection.wire.bytesWritten);
  }
}

/** Whether an HTTP/1 upgrade or `CONNECT` has yet to be answered. */
export function owesUpgrade(connection: Connection): boolean {
  const { protocol, socket } = connection;
  if (protocol !== 'upgraded' || socket.writableLength > 0) return false;
  return connection.wire.bytesWritten === (writtenBeforeUpgrade.get(connection) ?? 0);
}

/** Whether an HTTP/1 `Expect: 100-continue` has yet to be answered. */
export function owesContinue(response: ServerResponse): boolean {
  const { headers, httpVersion } = response.req;
  if (httpVersion !== '1.1' || !/\b100-continue\b/i.test(headers.expect ?? '')) return false;
  return !response.headersSent && !hasSentContinue(response);
}

/** Whether an HTTP/2 `CONNECT` or `Expect: 100-continue` has yet to be answered. */
export function owesHeaders(stream: Http2Stream): boolean {
  return askingStreams.has(stream) && !stream.sentHeaders && !stream.sentInfoHeaders?.length;
}
