import { closedError } from '@x/core/internal';
import type { Connection } from '@x/core/internal/node';
import { noop } from '../noop.ts';

/**
 * Closes a connection now. A clean end could make part of a message pass for the whole, so the peer
 * gets a reset: of each open HTTP/2 stream, or else of the connection, unless that is at rest.
 */
export function cutOff(connection: Connection): void {
  const { protocol, exchanges, socket, wire } = connection;
  const mayEndCleanly =
    protocol === 'http2' || (protocol === 'http1' && !exchanges) || socket.writableEnded;
  const hasUnsentOutput = wire.writeQueueSize > 0 || socket.writableLength > 0;
  // When a connection closes, Node ends its HTTP/2 streams as if they were complete.
  for (const exchange of exchanges?.slice() ?? []) {
    if ('rstCode' in exchange) exchange.on('error', noop).destroy(closedError('server', undefined));
  }
  connection.close({ flush: false, reset: hasUnsentOutput || !mayEndCleanly });
}
