import { noop } from '@x/core/internal';
import { addConnectionStage } from '@x/core/node';
import { Server, type Socket } from 'node:net';

const followed = /* @__PURE__ */ new WeakMap<Server, { users: number; stop: () => void }>();

/**
 * Hooks the server that accepted `socket`, if one did, for the hook's record of TLS layers and
 * requests in flight. All sockets of a server share one stage, which does nothing.
 *
 * @returns A function to call once, when the record is no longer needed.
 */
export function followRequests(socket: Socket): () => void {
  const { server } = socket as { server?: unknown };
  if (!(server instanceof Server)) return noop;
  const share = followed.get(server) ?? {
    users: 0,
    stop: addConnectionStage(server, 'idle', { accept: (accepted, next) => next(accepted) }),
  };
  followed.set(server, share);
  share.users++;
  return () => {
    if (--share.users > 0) return;
    followed.delete(server);
    share.stop();
  };
}
