import { wrongType } from '@x/core/internal';
import { patchMethod, queuedWritesOf, socketBehind } from '@x/core/internal/node';
import type { ServerResponse } from 'node:http';
import type { Http2ServerResponse, ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import type { Rate } from '../rate.ts';
import type { Share } from '../schedule/share.ts';
import { shareOf } from '../share-of.ts';
import type { Throttle } from '../throttle.ts';
import { http2StreamOf } from './http2-stream.ts';
import { spareSlowedResponses } from './spare-slowed.ts';
import { toThrottle } from './to-throttle.ts';
import { gatesOf, gateWrites, isSlowingWrite } from './write-gate.ts';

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
  if (gatesOf(socket).length === 0) spareSlowedResponses(socket);
  const gate = gateWrites(socket, socket, share);
  // Ahead of the server's listener, which starts the next response.
  if (gate) response.prependListener('finish', gate.lift);
}

function limitStream(stream: ServerHttp2Stream, share: Share): void {
  const socket: Socket | undefined = stream.session?.socket;
  // Once it has ended, nothing can keep it open for pieces.
  if (!socket || stream.writableEnded) return;
  if (gatesOf(stream).length === 0) {
    respondAtFirstWrite(stream);
    keepOpenForPieces(stream);
    stream.respondWithFile = stream.respondWithFD = refuseFile;
  }
  gateWrites(stream, socketBehind(socket), share);
}

/** As Node does, but below the gate. An app would else take a held body for none, and answer anew. */
function respondAtFirstWrite(stream: ServerHttp2Stream): void {
  patchMethod(stream, 'write', (write) => (...args) => {
    const hasRoom = write.apply(stream, args);
    const isOpen = !stream.closed && !stream.destroyed;
    if (!stream.headersSent && isOpen && isSlowingWrite(stream)) stream.respond();
    return hasRoom;
  });
}

/**
 * Node ends a stream with the write that has no other queued behind it, even if that is only the
 * first piece. So an empty one is queued last, and kept from being joined to the rest.
 */
function keepOpenForPieces(stream: ServerHttp2Stream): void {
  patchMethod(stream, 'end', (end) => (...args) => {
    if (stream.writableEnded || stream.closed || stream.destroyed) return end.apply(stream, args);
    const done = typeof args.at(-1) === 'function' ? args.pop() : undefined;
    const [chunk, encoding] = args;
    if (chunk !== undefined && chunk !== null) stream.write(chunk, encoding as BufferEncoding);
    if (isSlowingWrite(stream) || queuedWritesOf(stream).length > 0) {
      Object.assign(stream, { _writev: null });
      stream.write('');
    }
    return end.call(stream, done);
  });
}

function refuseFile(): never {
  throw new TypeError(
    'respondWithFile and respondWithFD would bypass throttleResponse: pipe a file stream instead',
  );
}
