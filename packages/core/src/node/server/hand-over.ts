// A socket that was held has read ahead, which one that a server has just accepted has not. Servers
// count on the pace of the latter: the listeners' immediates, then a turn for the first bytes, and
// only then the end. smtp-server starts TLS in an immediate, and HTTP aborts a request at the end.
import type { Server, Socket } from 'node:net';
import { nextTick, nextTurn } from '../../cancel/breather.ts';
import { patchMethod } from '../../support/patch-method.ts';
import { connectionOf, endInput } from './connection.ts';
import {
  acceptSettingsOf,
  forgetLookAhead,
  forgetRead,
  joinBufferedChunks,
  serverOf,
  suspendReads,
  takeEndBack,
} from './node-internals.ts';

interface Pacing {
  /** The layer that is yet to be given the end of its input. */
  readonly owedEnd: Socket | undefined;
}

interface DeferredResume {
  isWanted: boolean;
  readonly stopDeferring: () => void;
}

/** By accepted socket. A later one replaces an earlier one, and takes on its debt. */
const pacings = /* @__PURE__ */ new WeakMap<Socket, Pacing>();
const resumes = /* @__PURE__ */ new WeakMap<Socket, DeferredResume>();

/**
 * Call it as `server` starts to hold `socket`. Whoever feeds a server by `emit('connection')`
 * resumes the socket next, which would now discard its bytes. That waits for {@link handOver}.
 */
export function deferResume(socket: Socket, server: Server): void {
  if (serverOf(socket) === server && !resumes.has(socket)) return;
  const stopDeferring = patchMethod(socket, 'resume', (resume) => () => {
    if (socket.listenerCount('data') > 0) return resume.call(socket);
    deferred.isWanted = true;
    socket.read(0);
    return socket;
  });
  const deferred: DeferredResume = { isWanted: false, stopDeferring };
  resumes.set(socket, deferred);
  nextTick(stopDeferring);
}

/** Calls `give`, which passes a held `socket` to `server`, and paces its input as a new one's. */
export function handOver(socket: Socket, server: Server, give: () => void): void {
  const deferred = resumes.get(socket);
  deferred?.stopDeferring();
  joinBufferedChunks(socket);
  forgetLookAhead(socket);
  const { pauseOnConnect = false } = acceptSettingsOf(server);
  paceInput(socket, pauseOnConnect, takeEndBack(socket) ? socket : undefined);
  give();
  if (deferred?.isWanted) socket.resume();
}

/** For whoever has kept the end of the input from `socket`, just before it passes that on. */
export function replayEnd(socket: Socket): void {
  paceInput(socket, false, socket);
}

/** With `staysPaused`, nothing more comes until somebody reads. */
function paceInput(socket: Socket, staysPaused: boolean, owedEnd?: Socket): void {
  const connection = connectionOf(socket);
  const { accepted } = connection;
  const pacing = { owedEnd: owedEnd ?? pacings.get(accepted)?.owedEnd };
  pacings.set(accepted, pacing);
  const isCurrent = (): boolean => pacings.get(accepted) === pacing;
  const afterTurn = (step: () => void): void => nextTurn(() => isCurrent() && step());
  const isUnread = (): boolean => isLeftAlone(socket) && isLeftAlone(connection.socket);
  const hasEarlyBytes = socket.readableLength > 0;
  const endSuspension = suspendReads(accepted);

  function readOn(): void {
    endSuspension();
    if (pacing.owedEnd) afterTurn(finish);
    else finish();
  }

  function finish(): void {
    pacings.delete(accepted);
    if (pacing.owedEnd) endInput(pacing.owedEnd);
  }

  function waitForReader(): void {
    forgetRead(socket);
    const restore = patchMethod(socket, 'read', (read) => (size) => {
      // A stream asks for more by itself whenever a stage pushes bytes into it.
      if (size === 0 && socket.readableLength > 0 && isUnread()) return read.call(socket, size);
      restore();
      if (isCurrent()) paceInput(socket, false);
      return read.call(socket, size);
    });
  }

  afterTurn(() => {
    if (staysPaused && isUnread()) waitForReader();
    else if (hasEarlyBytes) afterTurn(readOn);
    else readOn();
  });
}

function isLeftAlone(socket: Socket): boolean {
  const isPaused = socket.readableFlowing === false && socket.listenerCount('readable') === 0;
  // A handshake goes on regardless.
  return isPaused && !socket.destroyed && !('encrypted' in socket);
}
