import { checkOptions, wrongType } from '@x/core/internal';
import { connectionOf, isParsedAsHttp, socketBehind } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { Rate } from '../rate.ts';
import { shareOf } from '../share-of.ts';
import type { Throttle } from '../throttle.ts';
import { ThrottledSocket } from './throttled-socket.ts';
import { toThrottle } from './to-throttle.ts';

/** Options of {@link throttleSocket}. Each is bytes per second, a rate, or a Throttle to share. */
export interface ThrottleSocketOptions {
  /** The limit on what is received. By default none. */
  read?: number | Rate | Throttle | undefined;
  /** The limit on what is sent. By default none. */
  write?: number | Rate | Throttle | undefined;
}

/**
 * Gives a stand-in for `socket` that keeps to the limits. Use it in the socket's place from then on,
 * also under TLS or HTTP. It is a `Duplex` with the socket's addresses, methods and events, and
 * closing either closes both. If a Throttle closes, it fails with `ClosedError`.
 */
export function throttleSocket<S extends Socket>(socket: S, options: ThrottleSocketOptions): S {
  if (!(socket instanceof Duplex) || typeof socketBehind(socket).setTimeout !== 'function') {
    throw wrongType('socket', 'a net.Socket or tls.TLSSocket', socket);
  }
  if (isParsedAsHttp(socket)) {
    throw new TypeError(
      'socket is in use by HTTP, which would bypass the limit: use throttleResponse and ' +
        'throttleRequest for one exchange, throttleServer for a server, or throttleAgent for a client',
    );
  }
  if (socket.readableEncoding) {
    throw new TypeError('socket must give bytes: call setEncoding on the throttled socket instead');
  }
  const { read, write } = throttlesOf(options);
  const shares = { read: read && shareOf(read), write: write && shareOf(write) };
  const standIn = new ThrottledSocket(socket, shares) as Duplex as S;
  connectionOf(socket).wrapIn(standIn);
  return standIn;
}

/** Checks `options`, and gives the Throttle of each direction that has a limit. */
export function throttlesOf(
  options: ThrottleSocketOptions,
): Record<'read' | 'write', Throttle | undefined> {
  checkOptions(options);
  const { read, write } = options;
  return {
    read: read === undefined ? read : toThrottle('read', read),
    write: write === undefined ? write : toThrottle('write', write),
  };
}
