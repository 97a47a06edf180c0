import type { WaitOptions } from '../contract.ts';
import { waitFor } from './wait.ts';

/** Lets callers wait for "something changed". They look at the state again when woken. */
export class Condition {
  #waiters: (() => void)[] = [];

  /** Resolves at the next {@link notify}. A cancelled wait leaves nothing behind. */
  wait(options?: WaitOptions): Promise<void> {
    return waitFor<void>(options, (resolve) => {
      const waiters = this.#waiters;
      waiters.push(resolve);
      return () => void waiters.splice(waiters.indexOf(resolve), 1);
    });
  }

  notify(): void {
    const waiters = this.#waiters;
    if (waiters.length === 0) return;
    this.#waiters = [];
    for (const wake of waiters) wake();
  }
}
