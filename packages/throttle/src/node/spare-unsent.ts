import { noop } from '@x/core/internal';
import { closeConnection, type Connection, connectionOf, patchMethod } from '@x/core/internal/node';
import type { ServerResponse } from 'node:http';
import type { Server, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { ThrottledSocket } from './throttled-socket.ts';

/**
 * To an HTTP server a connection is idle once the handler has called `end`, and until it sees the
 * next request, and a graceful `close` destroys it. Unthrottled, the responses would by then be with
 * the kernel, and the request with the server. So those of `standIns` that are behind get to finish.
 *
 * @returns A function that restores the server, as soon as those that are behind have caught up.
 */
export function spareUnsent(server: Server, standIns: () => Iterable<ThrottledSocket>): () => void {
  if (!('closeIdleConnections' in server)) return noop;
  const findBehind = (): ThrottledSocket[] => [...standIns()].filter(({ isBehind }) => isBehind);

  const restoreServer = patchCloseIdle(server, () => findBehind().map(spare));

  return () => {
    const behind = findBehind();
    standIns = () => behind;
    let left = behind.length;
    if (left === 0) restoreServer();
    for (const standIn of behind) standIn.whenCaughtUp(() => --left === 0 && restoreServer());
  };
}

/** Calls `prepare` ahead of each `closeIdleConnections`, and the functions that it gives after. */
export function patchCloseIdle(server: Server, prepare: () => (() => void)[]): () => void {
  return patchMethod(server, 'closeIdleConnections', (closeIdle) => () => {
    const restores = prepare();
    try {
      return closeIdle.call(server);
    } finally {
      for (const restore of restores) restore();
    }
  });
}

/** Keeps the server from destroying the connection now, and closes it later if it was idle. */
function spare(standIn: ThrottledSocket): () => void {
  const connection = connectionOf(standIn as Duplex as Socket);
  const close = (): void => closeConnection(connection, { flush: false });
  standIn.whenCaughtUp(() => isIdle(connection) && close());
  return patchMethod(connection.socket, 'destroy', () => () => {
    const { socket, readHolds } = connection;
    const responses = (connection.exchanges ?? []) as ServerResponse[];
    const hasMoreToDo = responses.some(({ writableEnded }) => !writableEnded);
    if (hasMoreToDo || readHolds > 0 || socket.readableLength > 0) return;
    // Sooner than it is seen to have caught up, by when a busy client has asked again.
    if (responses.length > 0) responses.at(-1)!.once('close', close);
    else closeConnection(connection, { flush: true });
  });
}

function isIdle({ socket, protocol, answeredAt, bytesReadWhenAnswered }: Connection): boolean {
  if (protocol !== 'http1' || answeredAt === undefined || !socket.writable) return false;
  return socket.writableLength === 0 && socket.bytesRead === bytesReadWhenAnswered;
}
