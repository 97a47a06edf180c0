import { checkOptional, wrongType } from '@x/core/internal';
import { type Connection, connectionOf, socketBehind } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { hasMethods } from '../has-methods.ts';
import { adoptSession } from './adopted-sessions.ts';
import type { WatchOptions } from './contract.ts';
import { checkLimits, type Limits } from './limits.ts';

export function checkWatchOptions<Conn>(options: WatchOptions<Conn>): {
  limits: Limits;
  preventClose: boolean;
} {
  const limits = checkLimits(options);
  checkOptional('onIdle', options.onIdle, 'function');
  return {
    limits,
    preventClose: checkOptional('preventClose', options.preventClose, 'boolean') ?? false,
  };
}

/** A stream that does not count its bytes would look idle however busy it was. */
export function countsBytes(socket: Socket): boolean {
  return typeof socket.bytesRead === 'number' && 'bytesWritten' in socket;
}

export function hasClosed(socket: Socket): boolean {
  try {
    return socket?.destroyed;
  } catch {
    // The proxy of a closed HTTP/2 session throws at any touch.
    return true;
  }
}

/** The socket itself, or the one behind what Node gave in its place. */
export function checkSocket(socket: Socket): Socket {
  const real = typeof socket?.valueOf === 'function' ? socketBehind(socket) : undefined;
  if (real && hasMethods<Socket>(real, 'on', 'destroy') && countsBytes(real)) return real;
  throw wrongType('socket', 'a net.Socket or TLSSocket', socket);
}

/**
 * The connection of `socket`, updated with any TLS layer or HTTP/2 session that began before the
 * watch.
 */
export function connectionToWatch(socket: Socket): Connection {
  const connection = connectionOf(socket);
  connection.followTls();
  if ('encrypted' in socket && !('encrypted' in connection.socket)) {
    if (socket !== connection.accepted) connection.wrapIn(socket);
  }
  adoptSession(connection);
  connection.keepContext();
  return connection;
}
