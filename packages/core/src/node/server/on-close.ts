import type { Duplex } from 'node:stream';
import { nextTick } from '../../cancel/event-loop.ts';
import { sharedPatch } from '../../support/patch-method.ts';

type Listener = (socket: never) => void;

// A property, as a `WeakMap` of all sockets costs memory and slows garbage collection.
const LISTENERS = Symbol('close listeners');

interface WithListeners {
  /** A single listener is stored without an array, as in an `EventEmitter`. */
  [LISTENERS]?: Listener | readonly Listener[];
}

const NONE: readonly Listener[] = [];

function listenersOf({ [LISTENERS]: listeners = NONE }: WithListeners): readonly Listener[] {
  return typeof listeners === 'function' ? [listeners] : listeners;
}

const patchEmit = /* @__PURE__ */ sharedPatch(
  'emit',
  (emit) =>
    function (...args) {
      if (args[0] === 'close') {
        for (const listener of listenersOf(this as WithListeners))
          callOnce(this as Duplex, listener);
      }
      return emit.apply(this, args);
    },
);

function callOnce(socket: Duplex, listener: Listener): void {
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
  const target = socket as WithListeners;
  if (!target[LISTENERS]) patchEmit(socket);
  const others = listenersOf(target);
  target[LISTENERS] = others.length === 0 ? listener : others.concat(listener);
  if (socket.destroyed) nextTick(() => callOnce(socket, listener));
}

/** Removes a listener of {@link onClose}. Returns whether it had yet to be called. */
export function offClose<S extends Duplex>(socket: S, listener: (socket: S) => void): boolean {
  const target = socket as WithListeners;
  const listeners = listenersOf(target);
  const index = listeners.indexOf(listener);
  if (index < 0) return false;
  target[LISTENERS] = listeners.length === 1 ? NONE : listeners.filter((_, at) => at !== index);
  return true;
}
