import { noop } from '@x/core/internal';
import { type Connection, connectionOf, patchMethod } from '@x/core/internal/node';
import type { Server, Socket } from 'node:net';
import type { Duplex } from 'node:stream';

const isBehind = ({ socket, readHolds }: Connection): boolean =>
  readHolds > 0 || socket.writableLength > 0;

/**
 * To an HTTP server a connection is idle once the handler has called `end`, and until it sees the
 * next request, and a graceful `close` destroys it. Unthrottled, the response would by then be with
 * the kernel, and the request with the server. So those of `standIns` that are behind get to finish.
 *
 * @returns A function that restores the server, as soon as those that are behind have caught up.
 */
export function spareUnsent(server: Server, standIns: Iterable<Duplex>): () => void {
  if (!('closeIdleConnections' in server)) return noop;
  let findBehind = (): Connection[] =>
    Array.from(standIns, (standIn) => connectionOf(standIn as Socket)).filter(isBehind);

  const restoreServer = patchMethod(server, 'closeIdleConnections', (closeIdle) => () => {
    const restores = findBehind().map(({ socket, readHolds }) =>
      patchMethod(socket, 'destroy', () => (readHolds > 0 ? noop : () => socket.destroySoon())),
    );
    try {
      return closeIdle.call(server);
    } finally {
      for (const restore of restores) restore();
    }
  });

  return () => {
    const behind = findBehind();
    if (behind.length === 0) return restoreServer();
    findBehind = () => behind.filter(isBehind);
    void Promise.all(behind.map(({ socket }) => flushed(socket))).then(restoreServer);
  };
}

/** Resolves when all that was written to `socket` so far has been sent, or never will be. */
function flushed(socket: Socket): Promise<unknown> {
  return new Promise((resolve) => {
    if (socket.destroyed || socket.writableLength === 0) setImmediate(resolve);
    else if (socket.writable) socket.write('', resolve);
    else socket.once('close', resolve);
  });
}
