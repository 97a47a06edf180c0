import type { WaitOptions } from '../contract.ts';
import { checkDuration } from '../support/check.ts';
import { Alarm } from './alarm.ts';
import { waitFor } from './wait.ts';

/** Resolves after `duration` milliseconds, never sooner. It keeps the process alive meanwhile. */
export function sleep(duration: number, options?: WaitOptions): Promise<void> {
  return waitFor<void>(options, (resolve) => {
    checkDuration('duration', duration);
    const alarm = new Alarm(() => resolve(), { keepAlive: true });
    // An alarm at Infinity has no timer, and would let the process exit.
    alarm.setAt(Math.min(performance.now() + duration, Number.MAX_VALUE));
    return () => alarm.clear();
  });
}
