import { checkCallback, hasMethods, wrongType } from '@x/core/internal';
import { type Connection, connectionOf } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { checkFlag } from '../check-flag.ts';
import type { WatchOptions } from './contract.ts';
import { checkLimits } from './limits.ts';
import type { Owner } from './watch.ts';

export function checkWatchOptions<Conn>(
  options: WatchOptions<Conn>,
): Pick<Owner, 'limits' | 'preventClose'> {
  const limits = checkLimits(options);
  checkCallback('onIdle', options.onIdle);
  return { limits, preventClose: checkFlag('preventClose', options.preventClose) };
}

/** A stream that does not count its bytes would look idle however busy it was. */
export function countsBytes(socket: Socket): boolean {
  return typeof socket.bytesRead === 'number';
}

/** The socket itself, or the one behind an HTTP/2 proxy, which binds every method to it. */
export function checkSocket(socket: Socket): Socket {
  const real: unknown = socket?.valueOf?.();
  if (typeof real === 'object' && real && hasMethods<Socket>(real, 'on', 'destroy')) {
    if (countsBytes(real)) return real;
  }
  throw wrongType('socket', 'a net.Socket or TLSSocket', socket);
}

/** The connection of `socket`, which becomes its outermost layer if it is TLS that nobody saw start. */
export function connectionToWatch(socket: Socket): Connection {
  const connection = connectionOf(socket);
  if ('encrypted' in socket && !('encrypted' in connection.socket)) {
    if (socket !== connection.accepted) connection.wrapIn(socket);
  }
  return connection;
}
