import { destroyWithRequest, httpMessageOf, type SentRequest } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { connectionToWatch, countsBytes } from '../watch/arguments.ts';
import { isBackedUp } from '../watch/backlog.ts';
import { type ClientSettings, watchClient } from './client-watch.ts';

const requestOn = (socket: Socket) => httpMessageOf(socket) as SentRequest | null | undefined;

/** Watches a socket of an `http.Agent`, for as long as it is the agent's. */
export function watchAgentSocket(socket: Socket, settings: ClientSettings): void {
  if (!countsBytes(socket)) return;
  const connection = connectionToWatch(socket);
  let readBefore = socket.bytesRead;

  function isOurTurn(): boolean {
    const request = requestOn(socket);
    if (!request) return true;
    const response = request.res;
    if (response) return response.complete || isBackedUp(response, connection);
    const awaitsContinue = request.hasHeader('expect') && socket.bytesRead === readBefore;
    return !request.writableEnded && !socket.connecting && !awaitsContinue;
  }

  const watch = watchClient(connection, settings, {
    isOurTurn,
    fail: (error) => destroyWithRequest(socket, error),
  });
  socket.on('free', () => {
    readBefore = socket.bytesRead;
    watch.setLimits({});
  });
  // The socket leaves the agent at an upgrade.
  socket.on('agentRemove', () => watch.dispose());
}
