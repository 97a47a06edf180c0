// What `throttleRequest` and `throttleResponse` share.
import { connectionOf } from '@x/core/internal/node';
import type { ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { Account } from './account.ts';

const isStream = (value: unknown): value is ServerHttp2Stream =>
  typeof (value as Partial<ServerHttp2Stream> | null | undefined)?.respond === 'function';

/** The HTTP/2 stream that `given` is, or is the request or response of. */
export function http2StreamOf(given: unknown): ServerHttp2Stream | undefined {
  const stream = (given as { stream?: unknown } | null | undefined)?.stream;
  if (isStream(stream)) return stream;
  return isStream(given) ? given : undefined;
}

/** An account, with no limit yet, for one direction of `stream`, which `socket` carries. */
export function exchangeAccount(
  stream: Readable,
  socket: Socket,
  holds: 'readHolds' | 'writeHolds',
): Account {
  return new Account(undefined, {
    hold: (change) => (connectionOf(socket)[holds] += change),
    fail: (error) => stream.destroy(error),
  });
}
