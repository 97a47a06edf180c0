// To an HTTP server a connection is idle once the handler has called `end`, and until it sees the
// next request, and a graceful `close` destroys it. Unthrottled, the response would by then be with
// the kernel, and the request with the server.
import {
  connectionOf,
  httpMessageOf,
  patchMethod,
  LongLivedMap,
  serverOf,
} from '@x/core/internal/node';
import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { noop } from '../noop.ts';

interface KeptOpen {
  /** With how many reasons each has. */
  readonly sockets: LongLivedMap<Socket, number>;
  readonly restoreServer: () => void;
}

const keptByServer = /* @__PURE__ */ new WeakMap<Server, KeptOpen>();

/**
 * Keeps the HTTP server of `socket`, if it has one, from closing it as idle while bytes are slowed.
 *
 * @returns The function that ends this. Call it once.
 */
export function keepOpenAtClose(socket: Socket): () => void {
  const server = serverOf(socket) as Server | undefined;
  if (typeof server?.closeIdleConnections !== 'function') return noop;
  const { sockets, restoreServer } = keptByServer.get(server) ?? startKeepingOpen(server);
  sockets.set(socket, (sockets.get(socket) ?? 0) + 1);
  return () => {
    const reasons = sockets.get(socket)! - 1;
    if (reasons > 0) return sockets.set(socket, reasons);
    sockets.delete(socket);
    if (sockets.size > 0) return;
    keptByServer.delete(server);
    restoreServer();
  };
}

function startKeepingOpen(server: Server): KeptOpen {
  const sockets = new LongLivedMap<Socket, number>();
  const restoreServer = patchMethod(server, 'closeIdleConnections', (closeIdle) => () => {
    const restores = [...sockets.keys()].map((socket) =>
      patchMethod(socket, 'destroy', () => () => closeWhenAnswered(socket)),
    );
    try {
      return closeIdle.call(server);
    } finally {
      for (const restore of restores) restore();
    }
  });
  keptByServer.set(server, { sockets, restoreServer });
  return { sockets, restoreServer };
}

/** One that has more to do stays open, as it would have without the throttle. */
function closeWhenAnswered(socket: Socket): void {
  const connection = connectionOf(socket);
  const response = httpMessageOf(socket);
  if (socket.destroyed) return;
  if (response?.writableEnded) response.once('close', () => closeWhenAnswered(socket));
  else if (!response && connection.readHolds === 0) {
    connection.close({ flush: socket.writableLength > 0 });
  }
}
