import { serverOf } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import { Server, type Socket } from 'node:net';
import { noop } from '../noop.ts';
import { noteOwedAnswer } from './owed-answers.ts';

interface SharedStage {
  users: number;
  readonly leave: () => void;
}

const stages = /* @__PURE__ */ new WeakMap<Server, SharedStage>();

/**
 * Adds a stage to the server that accepted `socket`, if one did, so that core tracks its TLS layers
 * and open requests. All sockets of a server share one stage, which only observes.
 *
 * @returns A function to call once, when the record is no longer needed.
 */
export function followRequests(socket: Socket): () => void {
  const server = serverOf(socket);
  if (!(server instanceof Server)) return noop;
  const shared = stages.get(server) ?? hook(server);
  shared.users++;
  return shared.leave;
}

function hook(server: Server): SharedStage {
  const removeStage = addConnectionStage(server, 'idle', {
    accept: (socket, next) => next(socket),
    observe: noteOwedAnswer,
  });
  const shared: SharedStage = {
    users: 0,
    leave() {
      if (--shared.users > 0) return;
      stages.delete(server);
      removeStage();
    },
  };
  stages.set(server, shared);
  return shared;
}
