import type { Socket } from 'node:net';
import { noop } from '../../support/noop.ts';
import { httpMessageOf } from '../server/node-internals.ts';

/**
 * Destroys `socket` with `error`, and fails a client's request on it, and its response, with the
 * same. The request emits it first, as clients such as axios report the first error. Left to Node,
 * the response would fail as a reset, or end as if it were complete if it has no stated length.
 */
export function destroyWithRequest(socket: Socket, error: Error): void {
  const message = httpMessageOf(socket);
  const request = message && !('writeHead' in message) ? message : undefined;
  const response = request?.res;
  if (response) request.on('error', noop);
  if (response && !response.complete) socket.once('error', () => response.destroy(error));
  socket.destroy(error);
}
