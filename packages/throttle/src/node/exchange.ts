// What `throttleRequest` and `throttleResponse` share.
import { connectionOf } from '@x/core/internal/node';
import type { ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { Account } from './account.ts';
import { cutOff } from './cut-off.ts';
import { closeIfClientLeaves } from './paused-clients.ts';
import { passedInputOf } from './read-gate.ts';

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
  const account: Account = new Account(undefined, {
    hold(change) {
      const connection = connectionOf(socket);
      connection[holds] += change;
      if (change > 0) closeIfClientLeaves(connection, account);
    },
    fail(error) {
      const unread = (): number => (holds === 'readHolds' ? passedInputOf(stream) : 0);
      const destroy = (): void => void stream.destroy(error);
      cutOff({ stream, socket: isStream(stream) ? undefined : socket, unread, destroy }, error);
    },
  });
  return account;
}
