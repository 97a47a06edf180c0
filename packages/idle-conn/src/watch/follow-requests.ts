import { noop } from '@x/core/internal';
import { serverOf } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import { Server, type Socket } from 'node:net';
import { noteOwedAnswer } from './owed-answers.ts';

interface Share {
  users: number;
  readonly leave: () => void;
}

const shares = /* @__PURE__ */ new WeakMap<Server, Share>();

/**
 * Hooks the server that accepted `socket`, if one did, for the hook's record of TLS layers and
 * requests in flight. All sockets of a server share one stage, which only observes.
 *
 * @returns A function to call once, when the record is no longer needed.
 */
export function followRequests(socket: Socket): () => void {
  const server = serverOf(socket);
  if (!(server instanceof Server)) return noop;
  const share = shares.get(server) ?? hook(server);
  share.users++;
  return share.leave;
}

function hook(server: Server): Share {
  const removeStage = addConnectionStage(server, 'idle', {
    accept: (socket, next) => next(socket),
    observe: noteOwedAnswer,
  });
  const share: Share = {
    users: 0,
    leave() {
      if (--share.users > 0) return;
      shares.delete(server);
      removeStage();
    },
  };
  shares.set(server, share);
  return share;
}
