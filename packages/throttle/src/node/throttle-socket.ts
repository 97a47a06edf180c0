import { checkOptions, wrongType } from '@x/core/internal';
import { connectionOf, onClose, sessionRecordOf, socketBehind } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { Rate } from '../rate.ts';
import { shareOf } from '../share-of.ts';
import { ThrottleGroup } from '../throttle-group.ts';
import type { Throttle } from '../throttle.ts';
import { ConnectionLimit } from './connection-limit.ts';
import { hasHttpParser, isUnderTls, nativeHandleOf, readsIntoOwnBuffer } from './node-internals.ts';
import { limitsOf } from './open-limits.ts';
import { toThrottle } from './to-throttle.ts';

/** Options of {@link throttleSocket}. Each is bytes per second, a rate, or a Throttle to share. */
export interface ThrottleSocketOptions {
  /** The limit on what is received. By default none. */
  read?: number | Rate | Throttle | undefined;
  /** The limit on what is sent. By default none. */
  write?: number | Rate | Throttle | undefined;
}

type Throttles = Record<'read' | 'write', Throttle | undefined>;

/**
 * Limits `socket`, connected or not, from now on. The limits hold also for TLS, HTTP or HTTP/2 that
 * is started on it later. If a Throttle closes, it fails with `ClosedError`.
 *
 * @returns `socket`.
 */
export function throttleSocket<S extends Socket>(socket: S, options: ThrottleSocketOptions): S {
  if (!(socket instanceof Duplex) || typeof socketBehind(socket).setTimeout !== 'function') {
    throw wrongType('socket', 'a net.Socket or tls.TLSSocket', socket);
  }
  // HTTP/2's proxy for a socket binds every method to the real one.
  if (socket.valueOf() !== socket || hasHttpParser(socket)) {
    throw new TypeError(
      'socket is in use by HTTP, which would bypass the limit: use throttleResponse and ' +
        'throttleRequest for one exchange, throttleServer for a server, or throttleAgent for a client',
    );
  }
  if (isUnderTls(socket)) {
    throw new TypeError(
      'socket is in use by TLS, which would bypass the limit: throttle the TLSSocket',
    );
  }
  if (socket.readableEncoding) {
    throw new TypeError('socket must give bytes: call setEncoding after throttleSocket');
  }
  const throttles = throttlesOf(options);
  if (throttles.read && readsIntoOwnBuffer(socket)) {
    throw new TypeError('socket has the onread option, which would bypass the read limit');
  }
  limitSocket(socket, throttles, { delaysResets: false });
  // As a new stream would, it keeps its input until it has a consumer, and then flows.
  const hasConsumer = socket.listenerCount('data') + socket.listenerCount('readable') > 0;
  if (!hasConsumer) Object.assign(socket, { readableFlowing: null });
  return socket;
}

/** Puts `socket` under those of `throttles` that it is not under already, if there are any. */
export function limitSocket(
  socket: Socket,
  throttles: Throttles,
  options: { delaysResets: boolean },
): ConnectionLimit | undefined {
  const [read, write] = [throttles.read, throttles.write].map((each) => each && shareOf(each));
  const others = limitsOf(socket);
  const limitsReads = read && !others.some(({ input }) => input.share === read);
  const limitsWrites = write && !others.some(({ output }) => output.share === write);
  if (!limitsReads && !limitsWrites) return undefined;
  const limit = new ConnectionLimit(socket, options);
  const setLimits = (): void => {
    if (limitsReads) limit.input.setShare(read);
    if (limitsWrites) limit.output.setShare(write);
    // A `net.Socket` can connect again after it has closed.
    onClose(socket, () => socket.once('connect', reconnect));
  };
  const reconnect = (): void => {
    if (limit.restart()) setLimits();
    else limitSocket(socket, throttles, options);
  };
  setLimits();
  limit.start();
  connectionOf(socket).followTls();
  const session = nativeHandleOf(socket) && sessionRecordOf(socket)?.session;
  if (session) limit.followSession(session);
  return limit;
}

/** Checks `options`, and gives the Throttle of each direction that has a limit. */
export function throttlesOf(options: ThrottleSocketOptions): Throttles {
  checkLimits('options', options);
  const { read, write, perClient, perConnection } = options as Record<string, never>;
  if (!read && !write && (perClient || perConnection)) {
    throw new TypeError(
      'options must have read or write: only throttleServer takes perClient and perConnection',
    );
  }
  return {
    read: read === undefined ? read : toThrottle('read', read),
    write: write === undefined ? write : toThrottle('write', write),
  };
}

/** Refuses a limit in place of `{ read, write }`, which would limit nothing. */
export function checkLimits(name: string, limits: object): void {
  const isObject = typeof limits === 'object' && limits !== null && !Array.isArray(limits);
  const isLimit =
    isObject &&
    (limits instanceof ThrottleGroup ||
      ('bytesPerSecond' in limits && !('read' in limits || 'write' in limits)));
  if (isObject && !isLimit) return checkOptions(limits);
  throw wrongType(name, 'an object with read, write or both, as in { write: 1_000_000 }', limits);
}
