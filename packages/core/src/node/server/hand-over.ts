// Passes a socket that was held, by a stage or a mux (peek's `muxServer`), to a server. Such a
// socket has read ahead, perhaps to the end of its input, and a newly accepted one has not. Servers
// depend on the order of events on a new one: first the immediates that their listeners set, then
// the first bytes, and a turn of the event loop later the end. For example, smtp-server starts TLS
// in an immediate, and HTTP aborts a request at the end of the input. So this file holds the end
// back, and restores that order.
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
const MAX_UNJOINED_CHUNKS = 32;

/** One run of {@link scheduleInput}. Its steps stop once another run has replaced it. */
interface InputSchedule {
  /** The layer that is yet to be given the end of its input. */
  readonly pendingEnd: Socket | undefined;
}

/** Notes whether `resume` was called on a socket while it was held. */
interface DeferredResume {
  isWanted: boolean;
  readonly stopDeferring: () => void;
}

/** The current schedule of each accepted socket. It inherits the last one's `pendingEnd`. */
const schedules = /* @__PURE__ */ new WeakMap<Socket, InputSchedule>();
const resumes = /* @__PURE__ */ new WeakMap<Socket, DeferredResume>();

/**
 * Call it when `server` starts to hold `socket`. Code that feeds a server by `emit('connection')`
 * calls `resume` next, which would discard the bytes, as nobody listens yet. So the `resume` is put
 * off until {@link handOver}.
 */
export function deferResume(socket: Socket, server: Server): void {
  if (serverOf(socket) === server && !resumes.has(socket)) return;
  const restore = patchMethod(socket, 'resume', (resume) => () => {
    if (socket.listenerCount('data') > 0) return resume.call(socket);
    deferred.isWanted = true;
    socket.read(0);
    return socket;
  });
  const stopDeferring = (): void => restore({ keepProperty: true });
  const deferred: DeferredResume = { isWanted: false, stopDeferring };
  resumes.set(socket, deferred);
  nextTick(stopDeferring);
}

/**
 * Calls `give`, which passes a held `socket` to `server`, and times its input as a new socket's.
 */
export function handOver(socket: Socket, server: Server, give: () => void): void {
  const deferred = resumes.get(socket);
  deferred?.stopDeferring();
  joinBufferedChunks(socket);
  forgetLookAhead(socket);
  scheduleInput(socket, pausesOnConnect(server), takeEndBack(socket) ? socket : undefined);
  give();
  if (deferred?.isWanted) socket.resume();
}

/**
 * Withholds the end of the input from a held `socket`, and calls `onEnd` when it comes. The `'end'`
 * event would not do: it comes before the server listens for it or, behind unread bytes, too late.
 *
 * @returns The function to call just before the socket is passed on, after which the end follows.
 * If the stage is being disposed of, tell it so, and it leaves nothing on the socket.
 */
export function holdInput(socket: Socket, onEnd: () => void): (isDisposed?: boolean) => void {
  const connection = connectionOf(socket);
  // This wait must not count towards the client's idle timeout.
  connection.readHolds++;
  let chunks = 0;
  // A mux or another stage may have read it to its end already.
  let hasEnded = hasReceivedEnd(socket);
  const restorePush = patchMethod(socket, 'push', (push) => (...args) => {
    if (++chunks % MAX_UNJOINED_CHUNKS === 0) joinBufferedChunks(socket);
    if (args[0] !== null) return push.apply(socket, args);
    hasEnded = true;
    onEnd();
    return false;
  });
  return (isDisposed = false) => {
    connection.readHolds--;
    restorePush({ keepProperty: !isDisposed });
    if (hasEnded) scheduleInput(socket, false, socket);
  };
}

/**
 * Stops reads from the kernel until the server has had a turn of the event loop, and another for
 * bytes that are buffered. `pendingEnd` gets the end of its input a turn after that. With
 * `staysPaused`, for `pauseOnConnect`, all this waits until somebody reads.
 */
function scheduleInput(socket: Socket, staysPaused: boolean, pendingEnd?: Socket): void {
  const connection = connectionOf(socket);
  const { accepted } = connection;
  const schedule = { pendingEnd: pendingEnd ?? schedules.get(accepted)?.pendingEnd };
  schedules.set(accepted, schedule);
  const isCurrent = (): boolean => schedules.get(accepted) === schedule;
  const afterTurn = (step: () => void): void => nextTurn(() => isCurrent() && step());
  const isUnread = (): boolean =>
    isPausedWithNoReader(socket) && isPausedWithNoReader(connection.socket);
  const hasEarlyBytes = socket.readableLength > 0;
  const endSuspension = suspendReads(accepted);

  function resumeReads(): void {
    endSuspension();
    if (schedule.pendingEnd) afterTurn(finish);
    else finish();
  }

  function finish(): void {
    schedules.delete(accepted);
    if (schedule.pendingEnd) endInput(schedule.pendingEnd);
  }

  function waitForReader(): void {
    forgetRead(socket);
    const restore = patchMethod(socket, 'read', (read) => (size) => {
      // A stream asks for more by itself whenever a stage pushes bytes into it.
      if (size === 0 && socket.readableLength > 0 && isUnread()) return read.call(socket, size);
      restore({ keepProperty: true });
      if (isCurrent()) scheduleInput(socket, false);
      return read.call(socket, size);
    });
  }

  afterTurn(() => {
    if (staysPaused && isUnread()) waitForReader();
    else if (hasEarlyBytes) afterTurn(resumeReads);
    else resumeReads();
  });
}

function isPausedWithNoReader(socket: Socket): boolean {
  const isPaused = socket.readableFlowing === false && socket.listenerCount('readable') === 0;
  // A TLS handshake reads even while its socket is paused.
  return isPaused && !socket.destroyed && !('encrypted' in socket);
}
