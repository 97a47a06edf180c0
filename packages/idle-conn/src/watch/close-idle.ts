import { noop } from '@x/core/internal';
import { closeConnection, type Connection, httpMessageOf, onClose } from '@x/core/internal/node';
import type { ServerResponse } from 'node:http';
import type { Http2Stream } from 'node:http2';
import { adoptedStreams } from './adopted-sessions.ts';

/** Closes a connection that has timed out, so that nobody can take a cut body for a whole one. */
export function closeIdle(connection: Connection, error: Error): void {
  // At either end, Node gives a clean end to an HTTP/2 stream that is being read when its connection
  // closes. Ours fail at the close, and the peer is told first of an answer that it is still reading.
  const open: (Http2Stream | ServerResponse)[] = [
    ...(adoptedStreams(connection) ?? connection.exchanges ?? []),
  ];
  const streams = open.filter((each): each is Http2Stream => 'rstCode' in each && !each.closed);
  const fail = (stream: Http2Stream): unknown => stream.on('error', noop).destroy(error);
  streams.filter(isPausedInOutput).forEach(fail);
  if (streams.length > 0) onClose(connection.socket, () => streams.forEach(fail));
  closeConnection(connection, { flush: false, reset: hasUnfinishedOutput(connection) });
}

/** Bytes that the kernel has yet to take, or an HTTP/1 response with no last chunk to be missed. */
function hasUnfinishedOutput({ socket }: Connection): boolean {
  if (socket.writableLength > 0) return true;
  const message = httpMessageOf(socket);
  if (!message || !('writeHead' in message) || socket.writableEnded) return false;
  return message.headersSent && !message.writableEnded && !message.chunkedEncoding;
}

function isPausedInOutput({ sentHeaders, writableEnded, writableLength }: Http2Stream): boolean {
  return sentHeaders !== undefined && !writableEnded && writableLength === 0;
}
