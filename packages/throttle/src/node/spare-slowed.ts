import {
  closeConnection,
  connectionOf,
  httpMessageOf,
  onClose,
  patchMethod,
  Roster,
  serverOf,
} from '@x/core/internal/node';
import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { patchCloseIdle } from './spare-unsent.ts';
import { gatesOf } from './write-gate.ts';

const socketsByServer = /* @__PURE__ */ new WeakMap<Server, Roster<Socket>>();

/** Keeps a graceful `close` of its server from cutting off a response that a gate of `socket` slows. */
export function spareSlowedResponses(socket: Socket): void {
  const server = serverOf(socket) as Server | undefined;
  if (typeof server?.closeIdleConnections !== 'function') return;
  const sockets = socketsByServer.get(server) ?? startSparing(server);
  sockets.set(socket);
  onClose(socket, () => sockets.delete(socket));
}

function startSparing(server: Server): Roster<Socket> {
  const sockets = new Roster<Socket>();
  socketsByServer.set(server, sockets);
  patchCloseIdle(server, () => [...sockets.keys()].filter(isSlowed).map(spare));
  return sockets;
}

const isSlowed = (socket: Socket): boolean =>
  socket.writableLength > 0 && gatesOf(socket).some(({ share }) => share);

/** Puts the server's `destroy` off until the response is out, and drops it if another follows. */
function spare(socket: Socket): () => void {
  return patchMethod(socket, 'destroy', () => () => {
    httpMessageOf(socket)?.once('close', () => {
      if (!httpMessageOf(socket)) closeConnection(connectionOf(socket), { flush: true });
    });
  });
}
