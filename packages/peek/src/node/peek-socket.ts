import type { Readable } from 'node:stream';
import type { Bytes, WaitOptions } from '@x/core';
import { checkInteger, checkLimit, overLimit, throwIfCancelled, wrongType } from '@x/core/internal';
import { hasMethods } from '../has-methods.ts';
import type { PeekReader } from '../readers/peek-reader.ts';
import { SocketTap } from './socket-tap.ts';

export const DEFAULT_MAX_PEEK_BYTES: number = 64 * 1024;

/** Options of {@link peekSocket}. */
export interface PeekSocketOptions extends WaitOptions {
  /** How far to look before `LimitError`. Default: 64 KiB. */
  maxPeekBytes?: number | undefined;
}

/**
 * Gives a copy of the next `length` bytes of a socket or other `Readable`, fewer only at its end,
 * and leaves it intact: however the call ends, its next consumer gets every byte, be that a
 * `'data'` listener, a pipe, or a TLS, HTTP or HTTP/2 server.
 */
export function peekSocket(
  socket: Readable,
  length: number,
  options?: PeekSocketOptions,
): Promise<Bytes>;
/**
 * Gives what `inspect` makes of the next bytes. It may read as it likes: its reader takes nothing
 * from the socket, and is closed afterwards.
 *
 * @example
 * ```ts no-run
 * import type { Socket } from 'node:net';
 * import { peekSocket } from '@x/peek/node';
 *
 * declare const socket: Socket;
 * const greeting = await peekSocket(socket, (reader) => reader.readLine(), { timeout: 5_000 });
 * ```
 */
export function peekSocket<T>(
  socket: Readable,
  inspect: (reader: PeekReader) => T | PromiseLike<T>,
  options?: PeekSocketOptions,
): Promise<T>;
export async function peekSocket(
  socket: Readable,
  what: number | ((reader: PeekReader) => unknown),
  options?: PeekSocketOptions,
): Promise<unknown> {
  checkUntouched(socket);
  throwIfCancelled(options);
  const limit = checkLimit('maxPeekBytes', options?.maxPeekBytes ?? DEFAULT_MAX_PEEK_BYTES, 1);
  if (typeof what !== 'function' && checkInteger('length', what) > limit) {
    throw overLimit(`A peek of ${what} bytes`, limit, 'maxPeekBytes');
  }
  const inspect = typeof what === 'function' ? what : (reader: PeekReader) => reader.peek(what);
  const tap = new SocketTap(socket, limit);
  try {
    return await tap.inspect(inspect, options);
  } finally {
    await tap.detach();
  }
}

function checkUntouched(socket: Readable): void {
  if (!socket || !hasMethods<Readable>(socket, 'read', 'unshift', 'on')) {
    throw wrongType('socket', 'a socket or another Readable', socket);
  }
  if (socket.readableEncoding || socket.readableObjectMode) {
    throw new TypeError('socket must give bytes: it has an encoding or is in object mode');
  }
  if (socket.listenerCount('data') > 0) {
    throw new TypeError("socket is already being read: peek before piping it or adding 'data'");
  }
}
