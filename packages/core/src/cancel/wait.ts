import type { WaitOptions } from '../contract.ts';
import { cancellationError, timeoutError } from '../errors.ts';
import { checkWaitOptions } from '../support/check.ts';
import { noop } from '../support/noop.ts';
import { Alarm } from './alarm.ts';
import { listenForAbort } from './on-abort.ts';

/** What every waiting call does first: throws if `options` is malformed or already aborted. */
export function throwIfCancelled(options: WaitOptions | undefined): void {
  if (options === undefined) return;
  checkWaitOptions(options);
  if (options.signal?.aborted) throw cancellationError(options.signal.reason);
}

/**
 * Calls `cancel` when the signal aborts or the timeout passes, with a reason fit for
 * `cancellationError`. The timer keeps the process alive, as a caller awaits it.
 *
 * @returns A function that stops both. Call it however the wait ends.
 */
export function onCancel(
  options: WaitOptions | undefined,
  cancel: (reason: unknown) => void,
): () => void {
  if (options === undefined) return noop;
  const { signal, timeout = Infinity } = options;
  const stopListening = listenForAbort(signal, cancel);
  if (timeout === Infinity) return stopListening;

  const alarm = new Alarm(() => cancel(timeoutError(timeout)), { keepAlive: true });
  alarm.setAt(performance.now() + timeout);
  return () => {
    stopListening();
    alarm.clear();
  };
}

/**
 * A promise that `options` can cancel. `start` begins the wait and may return a function that
 * withdraws it, which is called, synchronously, only on cancellation.
 */
export function waitFor<T>(
  options: WaitOptions | undefined,
  start: (resolve: (value: T) => void, reject: (error: unknown) => void) => (() => void) | void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    throwIfCancelled(options);
    let settled = false;
    let stop = noop;
    const settling =
      <V>(settle: (outcome: V) => void) =>
      (outcome: V): void => {
        settled = true;
        stop();
        settle(outcome);
      };
    const withdraw = start(settling(resolve), settling(reject));
    if (settled) return;
    stop = onCancel(options, (reason) => {
      if (settled) return;
      settling(reject)(cancellationError(reason));
      withdraw?.();
    });
    // `start` may have aborted the signal.
    if (settled) stop();
  });
}

/** Waits for `promise`. A cancel ends only the wait, not the work behind it. */
export function waitForPromise<T>(
  options: WaitOptions | undefined,
  promise: Promise<T>,
): Promise<T> {
  return waitFor<T>(options, (resolve, reject) => void promise.then(resolve, reject));
}
