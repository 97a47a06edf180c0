import { wrongType } from '@x/core/internal';
import { httpMessageOf, socketBehind } from '@x/core/internal/node';
import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest, ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { Rate } from '../rate.ts';
import type { Share } from '../schedule/share.ts';
import { shareOf } from '../share-of.ts';
import type { Throttle } from '../throttle.ts';
import type { Account } from './account.ts';
import { exchangeAccount, http2StreamOf } from './exchange.ts';
import { gateBody } from './read-gate.ts';
import type { Timed } from './restart-timeout.ts';
import { toThrottle } from './to-throttle.ts';

const ACCOUNTS: unique symbol = Symbol('request accounts');
const AWAITS_ANSWER: unique symbol = Symbol('awaits answer');

type Body = Readable & { [ACCOUNTS]?: readonly Account[] };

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
    if (!session?.socket) return;
    limitBody(stream, socketBehind(session.socket), share, [stream, session]);
    // Node resumes a stream that has closed unread.
    stream.on('resume', () => stream.closed && freeIfDiscarded(stream));
  } else if ((request as IncomingMessage).socket) {
    const { socket } = request as IncomingMessage;
    limitBody(request, socket, share, [socket]);
    awaitAnswer(socket);
  }
}

function limitBody(body: Body, socket: Socket, share: Share, timed: readonly Timed[]): void {
  const accounts = body[ACCOUNTS] ?? [];
  if (body.destroyed || accounts.some((account) => account.share === share)) return;
  const account = exchangeAccount(body, socket, 'readHolds');
  account.setShare(share);
  body[ACCOUNTS] = [...accounts, account];
  gateBody(body, account, timed);
}

/** A body that is being discarded must not keep its stream, or the next request, waiting. */
function freeIfDiscarded(body: Body): void {
  if (body.listenerCount('data') + body.listenerCount('readable') > 0) return;
  for (const account of body[ACCOUNTS] ?? []) account.setShare(undefined);
}

/** Only the answer under way can be found, so one listener goes from each answer to the next. */
function awaitAnswer(socket: Socket & { [AWAITS_ANSWER]?: boolean }): void {
  const response = httpMessageOf(socket);
  if (socket[AWAITS_ANSWER] || !response || !('writeHead' in response)) return;
  socket[AWAITS_ANSWER] = true;
  response.on('finish', () => {
    socket[AWAITS_ANSWER] = false;
    freeIfDiscarded(response.req);
    if (httpMessageOf(socket) !== response) awaitAnswer(socket);
  });
}
