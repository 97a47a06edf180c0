import { setImmediate, setTimeout } from 'node:timers/promises';

/** Polls on the real clock, also under fake timers, until `condition` holds. */
export async function until(condition: () => unknown, limit = 30_000): Promise<void> {
  for (let waited = 0; !condition(); waited += 2) {
    if (waited > limit) throw new Error(`Still false after ${limit} ms: ${String(condition)}`);
    await setTimeout(2);
  }
}

/** Lets the event loop go round `count` times. */
export async function turns(count = 1): Promise<void> {
  while (count-- > 0) await setImmediate();
}

/** The error that `promise` rejects with. Fails if it resolves. */
export async function rejectionOf(promise: Promise<unknown>): Promise<unknown> {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, got ${String(value)}`)),
    (error: unknown) => error,
  );
}

/** Whether `promise` is still unsettled after a few turns of the event loop. */
export function isPending(promise: Promise<unknown>): Promise<boolean> {
  const settled = (): boolean => false;
  return Promise.race([promise.then(settled, settled), turns(3).then(() => true)]);
}
