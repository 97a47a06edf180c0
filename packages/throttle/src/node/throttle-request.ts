import { wrongType } from '@x/core/internal';
import { httpMessageOf, socketBehind } from '@x/core/internal/node';
import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest, ServerHttp2Stream } from 'node:http2';
import type { Rate } from '../rate.ts';
import { shareOf } from '../share-of.ts';
import type { Throttle } from '../throttle.ts';
import { http2StreamOf } from './http2-stream.ts';
import { gateReads } from './read-gate.ts';
import { toThrottle } from './to-throttle.ts';

/**
 * Limits the body of one request to a server, over HTTP/1 or HTTP/2, whoever reads it. Call it before
 * anything does. If the Throttle closes, the request is destroyed with `ClosedError`.
 *
 * @param limit A Throttle to share, or bytes per second or a rate for this request alone.
 */
export function throttleRequest(
  request: IncomingMessage | Http2ServerRequest | ServerHttp2Stream,
  limit: number | Rate | Throttle,
): void {
  const stream = http2StreamOf(request);
  if (!stream && !(typeof request?.push === 'function' && 'headers' in request)) {
    throw wrongType('request', "a server's request (in Fastify, request.raw)", request);
  }
  const share = shareOf(toThrottle('limit', limit));
  if (stream) {
    const { session } = stream;
    if (session?.socket) gateReads(stream, socketBehind(session.socket), share, [stream, session]);
    return;
  }
  const message = request as IncomingMessage;
  const gate = message.socket && gateReads(message, message.socket, share);
  if (!gate) return;
  // A body that is being discarded must not keep the connection's next request waiting.
  whenAnswered(message, () => {
    if (message.listenerCount('data') + message.listenerCount('readable') === 0) gate.lift();
  });
}

function whenAnswered(request: IncomingMessage, callback: () => void): void {
  const response = request.socket && httpMessageOf(request.socket);
  if (!response || !('writeHead' in response)) return;
  // The answer under way may be to a request that this one is pipelined behind.
  response.once('finish', () =>
    response.req === request ? callback() : whenAnswered(request, callback),
  );
}
