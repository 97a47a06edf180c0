import { noop } from '@x/core/internal';
import { connectionOf, patchMethod } from '@x/core/internal/node';
import type { Server, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { ThrottledSocket } from './throttled-socket.ts';

/**
 * To an HTTP server a connection is idle once the handler has called `end`, and a graceful `close`
 * destroys it. Unthrottled, the response would by then be with the kernel. So those of `sockets`
 * that are behind get to finish first.
 *
 * @returns A function that restores the server.
 */
export function spareUnsent(server: Server, sockets: Iterable<ThrottledSocket>): () => void {
  if (!('closeIdleConnections' in server)) return noop;
  return patchMethod(server, 'closeIdleConnections', (closeIdle) => () => {
    const restores = Array.from(sockets)
      .filter(({ behind }) => behind)
      .map((standIn) => connectionOf(standIn as Duplex as Socket).socket)
      .map((socket) => patchMethod(socket, 'destroy', () => () => socket.destroySoon()));
    try {
      return closeIdle.call(server);
    } finally {
      for (const restore of restores) restore();
    }
  });
}
