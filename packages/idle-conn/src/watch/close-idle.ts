import { type Connection, httpMessageOf, onClose } from '@x/core/internal/node';
import type { ServerResponse } from 'node:http';
import type { Http2Stream } from 'node:http2';
import { noop } from '../noop.ts';
import { adoptedStreams } from './adopted-sessions.ts';

/** Closes a connection that has timed out, so that nobody can take a cut body for a whole one. */
export function closeIdle(connection: Connection, error: Error): void {
  // When a connection closes, Node gives its HTTP/2 streams a clean end, on both sides. So each of
  // ours is failed. One with half an answer is failed first, while its reset can still be sent.
  const open: (Http2Stream | ServerResponse)[] = [
    ...(adoptedStreams(connection) ?? connection.exchanges ?? []),
  ];
  const streams = open.filter((each): each is Http2Stream => 'rstCode' in each && !each.closed);
  const fail = (stream: Http2Stream): unknown => stream.on('error', noop).destroy(error);
  streams.filter(isPausedInOutput).forEach(fail);
  if (streams.length > 0) onClose(connection.socket, () => streams.forEach(fail));
  connection.close({ flush: false, reset: hasUnfinishedOutput(connection) });
}

/** Bytes that the kernel has yet to take, or an HTTP/1 response with no last chunk to be missed. */
function hasUnfinishedOutput({ wire, socket }: Connection): boolean {
  if (wire.writeQueueSize > 0) return true;
  const message = httpMessageOf(socket);
  if (!message || !('writeHead' in message) || socket.writableEnded) return false;
  return message.headersSent && !message.writableEnded && !message.chunkedEncoding;
}

function isPausedInOutput({ sentHeaders, writableEnded, writableLength }: Http2Stream): boolean {
  return sentHeaders !== undefined && !writableEnded && writableLength === 0;
}
