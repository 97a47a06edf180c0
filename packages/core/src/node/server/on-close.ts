import type { Duplex } from 'node:stream';
import { nextTick } from '../../cancel/event-loop.ts';

type Emit = (this: Duplex, event: string | symbol, ...args: unknown[]) => boolean;
type Listener = (socket: never) => void;

// Properties and one shared function, as closures would double the memory of a watch.
const LISTENERS = Symbol('close listeners');
const OWN_EMIT = Symbol('own emit');

interface Followed {
  emit?: Emit;
  /** A lone one stands by itself, as in an `EventEmitter`. */
  [LISTENERS]?: Listener | readonly Listener[];
  /** The `emit` that someone had put on the socket itself before. */
  [OWN_EMIT]?: Emit;
}

const NOBODY: readonly Listener[] = [];

function listenersOf({ [LISTENERS]: listeners = NOBODY }: Followed): readonly Listener[] {
  return typeof listeners === 'function' ? [listeners] : listeners;
}

const emitAndTell: Emit = function (event) {
  const followed = this as Followed;
  if (event === 'close') for (const listener of listenersOf(followed)) tell(this, listener);
  const emit = followed[OWN_EMIT] ?? (Object.getPrototypeOf(this) as Followed).emit!;
  // oxlint-disable-next-line prefer-rest-params
  return Reflect.apply(emit, this, arguments) as boolean;
};

function tell(socket: Duplex, listener: Listener): void {
  if (offClose(socket as never, listener)) listener(socket as never);
}

/**
 * Calls `listener` once, when `socket` has closed, just ahead of its `'close'` listeners. It is not
 * one of those, so `removeAllListeners`, which apps call before STARTTLS, leaves it in place. If
 * `socket` is already destroyed, the call comes in the next tick.
 *
 * Closing any layer of a connection closes `connectionOf(socket).accepted`.
 */
export function onClose<S extends Duplex>(socket: S, listener: (socket: S) => void): void {
  const followed = socket as Followed;
  if (!followed[LISTENERS]) {
    if (Object.hasOwn(socket, 'emit')) followed[OWN_EMIT] = followed.emit!;
    followed.emit = emitAndTell;
  }
  const others = listenersOf(followed);
  followed[LISTENERS] = others.length === 0 ? listener : others.concat(listener);
  if (socket.destroyed) nextTick(() => tell(socket, listener));
}

/** Takes {@link onClose} back. Returns whether `listener` was still waiting. */
export function offClose<S extends Duplex>(socket: S, listener: (socket: S) => void): boolean {
  const followed = socket as Followed;
  const listeners = listenersOf(followed);
  const index = listeners.indexOf(listener);
  if (index < 0) return false;
  followed[LISTENERS] = listeners.length === 1 ? NOBODY : listeners.filter((_, at) => at !== index);
  return true;
}
