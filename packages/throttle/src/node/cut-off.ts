// How a stream fails when its Throttle refuses it. The bytes that a quota has counted arrive first,
// and the peer must not take them for all there is.
import { LimitError } from '@x/core';
import { Alarm } from '@x/core/internal';
import { connectionOf, httpMessageOf, patchMethod } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { kernelViewOf } from './kernel-sockets.ts';

/** Milliseconds that a consumer may take no byte, before the stream fails without waiting for it. */
const STALL_TIMEOUT = 10_000;
/** The milliseconds between two checks double up to this. */
const MAX_CHECK_INTERVAL = 100;
/** Milliseconds that output gets to arrive, where the kernel does not say what it holds. */
const ASSUMED_DELIVERY_TIME = 1000;
/**
 * Milliseconds between the arrival of the last bytes and a reset. If both come at once, some systems
 * drop the bytes, and Node takes the reset for an end.
 */
const RESET_DELAY = 50;
const IS_CUT_OFF: unique symbol = Symbol('is being cut off');

/** What is to be cut off. */
export interface CutOff {
  /** The stream that `destroy` destroys. */
  readonly stream: Readable & { [IS_CUT_OFF]?: boolean };
  /** The top layer of the connection that closes with it, if one does. */
  readonly socket?: Socket | undefined;
  /** Whether that speaks HTTP/2, which needs no TCP reset to say that streams are cut off. */
  readonly isHttp2?: boolean;
  /** How many bytes have passed the limit, and wait in a buffer for the app to read them. */
  unread(): number;
  destroy(): void;
}

/** Fails a stream: at once if its Throttle has closed, and at a quota once its bytes have arrived. */
export function cutOff(target: CutOff, error: Error): void {
  const { stream, socket } = target;
  if (!(error instanceof LimitError)) {
    // A response of no stated length would seem whole.
    if (socket && 'writeHead' in (httpMessageOf(socket) ?? {})) resetWhenDestroyed(socket);
    return target.destroy();
  }
  if (stream[IS_CUT_OFF]) return;
  stream[IS_CUT_OFF] = true;
  if (socket && !target.isHttp2) resetWhenDestroyed(socket);
  void untilDelivered(target).then(() => {
    stream[IS_CUT_OFF] = false;
    if (!stream.destroyed) target.destroy();
  });
}

/** Whoever destroys it, as the app may give up first. */
function resetWhenDestroyed(socket: Socket): void {
  const connection = connectionOf(socket);
  if (socket.destroyed) return;
  const restore = patchMethod(socket, '_destroy', (destroy) => (...args) => {
    restore();
    const hasSentAll = socket.writableEnded && socket.writableLength === 0;
    if (!hasSentAll) connection.close({ flush: false, reset: true });
    return destroy.apply(socket, args);
  });
}

async function untilDelivered(target: CutOff): Promise<void> {
  const { stream, socket } = target;
  const undelivered = socket && undeliveredCounter(socket);
  let least = Infinity;
  let progressAt = performance.now();
  for (let interval = 1; !stream.destroyed; interval = Math.min(2 * interval, MAX_CHECK_INTERVAL)) {
    const left = target.unread() + ((await undelivered?.()) ?? 0);
    if (left < least) [least, progressAt] = [left, performance.now()];
    if (left === 0 || performance.now() - progressAt >= STALL_TIMEOUT) break;
    await sleep(interval);
  }
  if (undelivered && !stream.destroyed) await sleep(RESET_DELAY);
}

/** Counts what is left of the output so far, which a reset would discard. */
function undeliveredCounter(socket: Socket): (() => Promise<number>) | undefined {
  const connection = connectionOf(socket);
  const written = connection.wire.bytesWritten;
  if (written === 0) return undefined;
  let queuedAt = performance.now();
  return async () => {
    const view = await kernelViewOf(connection.accepted);
    const { bytesWritten, writeQueueSize } = connection.wire;
    const queued = writeQueueSize - (bytesWritten - written);
    if (view) return Math.max(queued + view.undelivered, 0);
    if (queued > 0) queuedAt = performance.now();
    const isKnown = connection.accepted.localPort === undefined || connection.isDisconnected;
    return (
      Math.max(queued, 0) + Number(!isKnown && performance.now() - queuedAt < ASSUMED_DELIVERY_TIME)
    );
  };
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => {
    new Alarm(() => resolve(), { keepAlive: true }).setAt(performance.now() + milliseconds);
  });
}
