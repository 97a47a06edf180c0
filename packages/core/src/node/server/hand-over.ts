// A socket that was held has read ahead, which one that a server has just accepted has not. Servers
// count on the pace of the latter: the listeners' immediates, then a turn for the first bytes, and
// only then the end. smtp-server starts TLS in an immediate, and HTTP aborts a request at the end.
import type { Server, Socket } from 'node:net';
import { nextTick, nextTurn } from '../../cancel/event-loop.ts';
import { patchMethod } from '../../support/patch-method.ts';
import { connectionOf, endInput } from './connection.ts';
import {
  forgetLookAhead,
  forgetRead,
  hasReceivedEnd,
  joinBufferedChunks,
  pausesOnConnect,
  serverOf,
  suspendReads,
  takeEndBack,
} from './node-internals.ts';

/** A buffered chunk costs some 200 bytes however short it is, so they are joined after this many. */
const MAX_LOOSE_CHUNKS = 32;

interface Pacing {
  /** The layer that is yet to be given the end of its input. */
  readonly pendingEnd: Socket | undefined;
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
  paceInput(socket, pausesOnConnect(server), takeEndBack(socket) ? socket : undefined);
  give();
  if (deferred?.isWanted) socket.resume();
}

/**
 * Keeps the end of the input from a held `socket`, and calls `onEnd` when it comes. The `'end'` event
 * would not do: it comes before the server listens for it or, behind unread bytes, too late.
 *
 * @returns The function to call just before the socket is passed on, after which the end follows.
 */
export function holdInput(socket: Socket, onEnd: () => void): () => void {
  const connection = connectionOf(socket);
  // An idle watch must not blame the client for this silence.
  connection.readHolds++;
  let chunks = 0;
  // A mux or another stage may have read it to its end already.
  let hasEnded = hasReceivedEnd(socket);
  const restorePush = patchMethod(socket, 'push', (push) => (...args) => {
    if (++chunks % MAX_LOOSE_CHUNKS === 0) joinBufferedChunks(socket);
    if (args[0] !== null) return push.apply(socket, args);
    hasEnded = true;
    onEnd();
    return false;
  });
  return () => {
    connection.readHolds--;
    restorePush();
    if (hasEnded) paceInput(socket, false, socket);
  };
}

/** With `staysPaused`, nothing more comes until somebody reads. */
function paceInput(socket: Socket, staysPaused: boolean, pendingEnd?: Socket): void {
  const connection = connectionOf(socket);
  const { accepted } = connection;
  const pacing = { pendingEnd: pendingEnd ?? pacings.get(accepted)?.pendingEnd };
  pacings.set(accepted, pacing);
  const isCurrent = (): boolean => pacings.get(accepted) === pacing;
  const afterTurn = (step: () => void): void => nextTurn(() => isCurrent() && step());
  const isUnread = (): boolean => isLeftAlone(socket) && isLeftAlone(connection.socket);
  const hasEarlyBytes = socket.readableLength > 0;
  const endSuspension = suspendReads(accepted);

  function readOn(): void {
    endSuspension();
    if (pacing.pendingEnd) afterTurn(finish);
    else finish();
  }

  function finish(): void {
    pacings.delete(accepted);
    if (pacing.pendingEnd) endInput(pacing.pendingEnd);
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
