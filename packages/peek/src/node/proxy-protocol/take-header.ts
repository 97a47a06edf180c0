import type { Socket } from 'node:net';
import { type Reader, UnexpectedEndError } from '@x/core';
import { concatBytes } from '@x/core/internal';
import { peekSocket } from '../peek-socket.ts';
import type { ParsedHeader } from './header.ts';
import { parseHeader } from './parse-header.ts';

const UNCOUNTED = Symbol('header bytes');

type Counted = Socket & { [UNCOUNTED]: number };

/**
 * Waits for the header of `socket`, and leaves every byte in place. Gives `undefined` for a peer
 * that ends without a byte. Destroying the socket ends the wait.
 */
export function peekHeader(socket: Socket, maxBytes: number): Promise<ParsedHeader | undefined> {
  return peekSocket(socket, (reader) => readHeader(reader, maxBytes), { maxPeekBytes: maxBytes });
}

async function readHeader(reader: Reader, maxBytes: number): Promise<ParsedHeader | undefined> {
  let seen: Uint8Array | undefined;
  for (let more; (more = await reader.read());) {
    seen = seen ? concatBytes([seen, more]) : more;
    const header = parseHeader(seen, maxBytes);
    if (header) return header;
  }
  if (!seen) return undefined;
  const counts = { expected: seen.length + 1, available: seen.length };
  throw new UnexpectedEndError(`The PROXY header ends after ${seen.length} bytes`, counts);
}

/**
 * Drops the header, from `bytesRead` too: a cap compares that with the length of a request, and
 * would take the difference for a pipelined one.
 */
export function skipHeader(socket: Socket, { length }: ParsedHeader): void {
  socket.read(length);
  if (Object.hasOwn(socket, 'bytesRead')) {
    Reflect.set(socket, 'bytesRead', socket.bytesRead - length);
  } else if (socket.bytesRead >= length) {
    (socket as Counted)[UNCOUNTED] = length;
    Object.defineProperty(socket, 'bytesRead', { configurable: true, get: bytesAfterHeader });
  }
}

// One function for all sockets, which then keep one shape.
function bytesAfterHeader(this: Counted): number {
  return Reflect.get(Object.getPrototypeOf(this) as Socket, 'bytesRead', this) - this[UNCOUNTED];
}
