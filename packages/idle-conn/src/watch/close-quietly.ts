import { noop } from '@x/core/internal';
import type { Connection } from '@x/core/internal/node';
import { adoptSession, stillConnecting } from './http2-internals.ts';
import { internalsOf } from './socket-internals.ts';

/** Destroys every layer without an error, which HTTP/2 would pass on to where nobody listens. */
export function closeQuietly(connection: Connection): void {
  const { socket, accepted } = connection;
  // HTTP clients make an error of their own out of the close.
  internalsOf(socket)._httpMessage?.on('error', noop);
  adoptSession(connection);
  for (const emitter of stillConnecting(connection)) emitter.on('error', noop);

  socket.on('error', noop).destroy();
  if (accepted !== socket) accepted.on('error', noop).destroy();
}
