import { Alarm, now } from '@x/core/internal';
import { patchMethod } from '@x/core/internal/node';
import type { Socket } from 'node:net';

/** How every HTTP/1 response starts. */
const RESPONSE_START = 'HTTP/1.';

interface Write {
  chunk: Uint8Array | string;
  encoding: string;
}

/**
 * Finds out whether an HTTP/1 client that has sent its FIN still listens. Only writing can tell: one
 * that has closed answers with a reset, which fails the next write and so destroys `socket`. So the
 * start of the response goes out early, a byte at a time, at pauses that grow from 1 ms to a second.
 *
 * @returns A function that stops it, and has the bytes sent so far left out of the response.
 */
export function probe(socket: Socket): () => void {
  let sent = 0;
  const sendNext = (): void => {
    if (!socket.writable) return;
    socket.write(RESPONSE_START[sent]!);
    if (++sent < RESPONSE_START.length) alarm.setAt(now() + 4 ** (sent - 1));
  };
  const alarm = new Alarm(sendNext, { keepAlive: false });
  sendNext();
  return () => {
    alarm.clear();
    if (socket.writable) skipOutput(socket, sent);
  };
}

/** Drops the next `count` bytes below `write` and `end`, where every way of writing passes. */
function skipOutput(socket: Socket, count: number): void {
  const trim = ({ chunk, encoding }: Write): Write => {
    if (count === 0) return { chunk, encoding };
    const bytes =
      typeof chunk === 'string' ? Buffer.from(chunk, encoding as BufferEncoding) : chunk;
    const skipped = Math.min(count, bytes.length);
    if ((count -= skipped) === 0) for (const restore of restores) restore();
    return { chunk: bytes.subarray(skipped), encoding: 'buffer' };
  };
  const restores = [
    patchMethod(socket, '_write', (write) => (chunk, encoding, done) => {
      const rest = trim({ chunk, encoding } as Write);
      return write.call(socket, rest.chunk, rest.encoding, done);
    }),
  ];
  if (!socket._writev) return;
  restores.push(
    patchMethod(
      socket,
      '_writev',
      (writev) => (writes, done) => writev.call(socket, (writes as Write[]).map(trim), done),
    ),
  );
}
