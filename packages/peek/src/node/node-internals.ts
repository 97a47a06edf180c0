// The state that Node does not document and only the mux needs. Each function says what happens if
// its field is gone, and `node-internals.test.ts` shows that none is.
import type { BlockList, Server, Socket } from 'node:net';
import { warnOfMissing } from '@x/core/internal/node';

/** The options that a `net.Server` applies to the sockets that it accepts. */
interface AcceptSettings {
  readonly allowHalfOpen?: boolean;
  readonly pauseOnConnect?: boolean;
  readonly noDelay?: boolean;
  readonly keepAlive?: boolean;
  /** In seconds. */
  readonly keepAliveInitialDelay?: number;
  readonly blockList?: BlockList;
}

/** Warns if they are gone. */
export function acceptSettingsOf(server: Server): AcceptSettings {
  if (!('allowHalfOpen' in server)) {
    warnOfMissing('server.allowHalfOpen', "the server's socket options are taken for the defaults");
  }
  return server as AcceptSettings;
}

/** Notes `server` on a socket that it is handed, as Node does on one that it accepts. */
export function setServerOf(socket: Socket, server: Server): void {
  (socket as { server?: Server }).server = server;
}
