// Node learns that a client has left only by reading or writing, and a paused Throttle allows
// neither. So while one holds a client's bytes, the kernel is asked.
import { ClosedError } from '@x/core';
import { Alarm } from '@x/core/internal';
import {
  type Connection,
  LongLivedMap,
  offClose,
  onClose,
  serverOf,
  sessionRecordOf,
} from '@x/core/internal/node';
import { Socket } from 'node:net';
import { noop } from '../noop.ts';
import type { Account } from './account.ts';
import { kernelViewOf } from './kernel-sockets.ts';

/** Milliseconds between two checks. */
const CHECK_INTERVAL = 500;
/** Milliseconds of silence before TCP keep-alive asks whether a far client is still there. */
const KEEP_ALIVE_DELAY = 5000;
const LOOPBACK = /^(?:::ffff:)?127\.|^::1$/;

interface Watched {
  readonly connection: Connection;
  /** Those that have held bytes since the last check. */
  readonly accounts: Set<Account>;
}

/** By accepted socket. */
const watched = /* @__PURE__ */ new LongLivedMap<Socket, Watched>();
const alarm = /* @__PURE__ */ new Alarm(checkAll, { keepAlive: false });

/**
 * `account` has begun to hold bytes of `connection`. If it is paused meanwhile and the client leaves,
 * the connection is closed. Not one that we made: a server may well close once it has sent its answer.
 */
export function closeIfClientLeaves(connection: Connection, account: Account): void {
  const { accepted } = connection;
  const known = watched.get(accepted);
  if (known) return void known.accounts.add(account);
  if (!serverOf(accepted) || accepted.destroyed) return;
  watched.set(accepted, { connection, accounts: new Set([account]) });
  onClose(accepted, stopWatching);
  if (watched.size === 1) alarm.setAt(performance.now() + CHECK_INTERVAL);
}

function stopWatching(accepted: Socket): void {
  offClose(accepted, stopWatching);
  watched.delete(accepted);
  if (watched.size === 0) alarm.clear();
}

function checkAll(): void {
  alarm.setAt(performance.now() + CHECK_INTERVAL);
  for (const [accepted, { connection, accounts }] of watched) {
    for (const account of accounts) if (!account.isHolding) accounts.delete(account);
    if (accounts.size === 0) stopWatching(accepted);
    else if (isPaused(accounts)) void check(connection, accounts);
  }
}

function isPaused(accounts: Set<Account>): boolean {
  for (const account of accounts) if (account.bytesPerSecond === 0) return true;
  return false;
}

async function check(connection: Connection, accounts: Set<Account>): Promise<void> {
  const hasLeft = connection.isDisconnected || (await hasClosed(connection.accepted));
  if (!hasLeft || !isPaused(accounts)) return;
  connection.run(() => close(connection));
}

/** An app that loses input is told why, if it listens for errors. */
function close(connection: Connection): void {
  const { socket } = connection;
  // HTTP/2 would pass the error on to its streams, which may have no listener.
  if (connection.readHolds > 0 && !connection.session && !sessionRecordOf(socket)?.session) {
    const message = 'The client left while its throttle was paused, and its held input was dropped';
    socket.on('error', noop).destroy(new ClosedError(message));
  }
  connection.close({ flush: false });
}

/**
 * A client that has closed sends the same FIN as one that still waits for its answer. The kernel knows
 * which it is of a local one. A far one resets a keep-alive probe, once its own kernel has forgotten it.
 */
async function hasClosed(socket: Socket): Promise<boolean> {
  if (!(socket instanceof Socket)) return false;
  // From the prototype, as a PROXY header puts the far client's on the socket.
  const address = Reflect.get(Socket.prototype, 'remoteAddress', socket);
  if (!address) return false;
  const isLocal = address === socket.localAddress || LOOPBACK.test(address);
  const view = isLocal ? await kernelViewOf(socket) : undefined;
  if (!view) socket.setKeepAlive(true, KEEP_ALIVE_DELAY);
  return view?.hasPeerClosed ?? false;
}
