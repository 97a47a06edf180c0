import { Alarm } from './alarm.ts';

/** The most milliseconds to wait for a stream to close. */
const LONGEST_WAIT = 50;

/**
 * Waits for a stream's teardown, but only briefly and whatever its outcome: a stream that is stuck
 * in a read or a write may never finish closing, and `close` must still return.
 */
export function awaitTeardown(teardown: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      alarm.clear();
      resolve();
    };
    const alarm = new Alarm(done, { keepAlive: true });
    alarm.setAt(performance.now() + LONGEST_WAIT);
    teardown.then(done, done);
  });
}
