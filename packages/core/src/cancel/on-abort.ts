import { bindContext } from '../support/async-context.ts';
import { checkSignal, wrongType } from '../support/check.ts';
import { Fifo } from '../support/fifo.ts';
import { noop } from '../support/noop.ts';

type Listener = (reason: unknown) => void;

// Native listeners cost microseconds each and Node warns past ten, so a signal gets only one.
const subscriptions = /* @__PURE__ */ new WeakMap<AbortSignal, Fifo<Listener>>();

function dispatch(this: AbortSignal): void {
  const subscribed = subscriptions.get(this);
  subscriptions.delete(this);
  for (let listener; (listener = subscribed?.shift());) {
    try {
      listener(this.reason);
    } catch (error) {
      // Reported as a native listener's error is, without keeping the others from running.
      queueMicrotask(() => {
        throw error;
      });
    }
  }
}

/**
 * Calls `listener` once, with the reason, when `signal` aborts: at once if it already has.
 * Any number of these share one native listener, which goes when the last of them does.
 *
 * @returns A function that stops listening.
 */
export function onAbort(
  signal: AbortSignal | undefined,
  listener: (reason: unknown) => void,
): () => void {
  if (typeof listener !== 'function') throw wrongType('listener', 'a function', listener);
  return listenForAbort(signal, bindContext(listener));
}

/** {@link onAbort} for a listener that needs no async context, as it only settles a promise. */
export function listenForAbort(signal: AbortSignal | undefined, listener: Listener): () => void {
  if (signal === undefined) return noop;
  const known = subscriptions.get(signal);
  if (!known) checkSignal('signal', signal);
  if (signal.aborted) {
    listener(signal.reason);
    return noop;
  }

  const subscribed = known ?? new Fifo<Listener>();
  if (subscribed.size === 0) {
    subscriptions.set(signal, subscribed);
    signal.addEventListener('abort', dispatch, { once: true });
  }
  const place = subscribed.push(listener);
  return () => {
    if (subscribed.remove(place) && subscribed.size === 0) {
      signal.removeEventListener('abort', dispatch);
    }
  };
}
