import { checkSignal, wrongType } from '../check.ts';
import { noop } from '../noop.ts';

interface Subscription {
  readonly listener: (reason: unknown) => void;
}

// Native listeners cost microseconds each and Node warns past ten, so a signal gets only one.
const subscriptions = /* @__PURE__ */ new WeakMap<AbortSignal, Set<Subscription>>();

function dispatch(this: AbortSignal): void {
  const subscribed = subscriptions.get(this) ?? [];
  subscriptions.delete(this);
  for (const { listener } of subscribed) {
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
  if (signal === undefined) return noop;
  checkSignal('signal', signal);
  if (signal.aborted) {
    listener(signal.reason);
    return noop;
  }

  const subscribed = subscriptions.get(signal) ?? new Set();
  if (subscribed.size === 0) {
    subscriptions.set(signal, subscribed);
    signal.addEventListener('abort', dispatch, { once: true });
  }
  const subscription = { listener };
  subscribed.add(subscription);
  return () => {
    if (subscribed.delete(subscription) && subscribed.size === 0) {
      signal.removeEventListener('abort', dispatch);
    }
  };
}
