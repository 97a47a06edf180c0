import { wrongType } from '@x/core/internal';
import { socketBehind } from '@x/core/internal/node';
import type { ServerResponse } from 'node:http';
import type { Http2ServerResponse, ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Rate } from '../rate.ts';
import type { Share } from '../schedule/share.ts';
import { shareOf } from '../share-of.ts';
import type { Throttle } from '../throttle.ts';
import { exchangeAccount, http2StreamOf } from './exchange.ts';
import { Http2WriteGate } from './http2-write-gate.ts';
import { SocketWriteGate } from './socket-write-gate.ts';
import { toThrottle } from './to-throttle.ts';
import { gatesOf } from './write-gate.ts';

/**
 * Limits one response of a server, over HTTP/1 or HTTP/2, whoever writes it. It counts bytes after
 * any compression, and ends with the response. If the Throttle closes, the response is cut off.
 *
 * @param limit A Throttle to share, or bytes per second or a rate for this response alone.
 *
 * @example
 * ```ts
 * import { ThrottleGroup } from '@x/throttle';
 * import { throttleResponse } from '@x/throttle/node';
 * import { createServer } from 'node:http';
 *
 * const users = new ThrottleGroup({ bytesPerSecond: 1e6 });
 * createServer((request, response) => {
 *   // Or a verified account's id: behind a proxy, all clients have its address.
 *   throttleResponse(response, users.get(request.socket.remoteAddress));
 *   response.end('hello');
 * });
 * ```
 */
export function throttleResponse(
  response: ServerResponse | Http2ServerResponse | ServerHttp2Stream,
  limit: number | Rate | Throttle,
): void {
  const stream = http2StreamOf(response);
  if (!stream && typeof (response as ServerResponse | undefined)?.writeHead !== 'function') {
    throw wrongType('response', "a server's response (in Fastify, reply.raw)", response);
  }
  const share = shareOf(toThrottle('limit', limit));
  if (stream) limitStream(stream, share);
  else limitHttp1(response as ServerResponse, share);
}

/** At the socket, which is below whatever middleware has wrapped `write`, or will. */
function limitHttp1(response: ServerResponse, share: Share): void {
  const { socket } = response;
  // A pipelined response gets the socket in its turn, and hears of it before it writes.
  if (!socket) return void response.once('socket', () => limitHttp1(response, share));
  if (isUnder(socket, share)) return;
  // A gate stays for the life of its socket, as removing a property would slow every later use of it.
  const unused = gatesOf(socket).find(({ account }) => !account.countsWire && !account.share);
  const account = unused?.account ?? exchangeAccount(socket, socket, 'writeHolds');
  if (!unused) new SocketWriteGate(socket, account);
  account.setShare(share);
  // Ahead of the server's listener, which starts the next response.
  response.prependListener('finish', () => account.setShare(undefined));
}

function limitStream(stream: ServerHttp2Stream, share: Share): void {
  const socket: Socket | undefined = stream.session?.socket;
  if (!socket || isUnder(stream, share)) return;
  const account = exchangeAccount(stream, socketBehind(socket), 'writeHolds');
  account.setShare(share);
  new Http2WriteGate(stream, account);
}

const isUnder = (stream: Duplex, share: Share): boolean =>
  gatesOf(stream).some(({ account }) => !account.countsWire && account.share === share);
