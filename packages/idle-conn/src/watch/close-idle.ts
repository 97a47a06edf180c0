import { type Connection, httpMessageOf, onClose } from '@x/core/internal/node';
import type { ServerResponse } from 'node:http';
import type { Http2Stream } from 'node:http2';
import { noop } from '../noop.ts';
import { adoptedStreams } from './adopted-sessions.ts';

/** Closes a connection that has timed out, so that nobody can take a cut body for a whole one. */
export function closeIdle(connection: Connection, error: Error): void {
  // When a connection closes, Node ends its HTTP/2 streams on both sides as if they were complete.
  // So each is destroyed with the error. One that has sent part of its answer goes first, while its
  // RST_STREAM can still be sent.
  const open: (Http2Stream | ServerResponse)[] = [
    ...(adoptedStreams(connection) ?? connection.exchanges ?? []),
  ];
  const streams = open.filter((each): each is Http2Stream => 'rstCode' in each && !each.closed);
  const fail = (stream: Http2Stream): unknown => stream.on('error', noop).destroy(error);
  streams.filter(isPausedInOutput).forEach(fail);
  if (streams.length > 0) onClose(connection.socket, () => streams.forEach(fail));
  connection.close({ flush: false, reset: hasUnfinishedOutput(connection) });
}

/**
 * Whether a clean end could pass for a complete answer: some bytes have yet to reach the kernel, or
 * an unfinished HTTP/1 response is not chunked, and so has no last chunk for the client to miss.
 */
function hasUnfinishedOutput({ wire, socket }: Connection): boolean {
  if (wire.writeQueueSize > 0) return true;
  const message = httpMessageOf(socket);
  if (!message || !('writeHead' in message) || socket.writableEnded) return false;
  return message.headersSent && !message.writableEnded && !message.chunkedEncoding;
}

function isPausedInOutput({ sentHeaders, writableEnded, writableLength }: Http2Stream): boolean {
  return sentHeaders !== undefined && !writableEnded && writableLength === 0;
}
