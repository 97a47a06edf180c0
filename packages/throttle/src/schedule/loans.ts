import { Alarm, now } from '@x/core/internal';
import { TICK } from './bucket.ts';

/** One who holds tokens that it has not spent yet. */
export interface Borrower {
  /** Puts them back. */
  repay(): void;
}

/** Calls in the tokens that streams were granted and have not spent within a tick. */
export class Loans {
  /** With the times they fall due, the earliest first. */
  readonly #borrowers = new Map<Borrower, number>();
  readonly #alarm = new Alarm(() => this.recall(now()), { keepAlive: false });

  add(borrower: Borrower, time: number): void {
    this.#borrowers.set(borrower, time + TICK);
    if (this.#borrowers.size === 1) this.#alarm.setAt(time + TICK);
  }

  remove(borrower: Borrower): void {
    if (this.#borrowers.delete(borrower) && this.#borrowers.size === 0) this.#alarm.clear();
  }

  /** Calls in what is due by `time`. */
  recall(time: number): void {
    // A copy, as what is repaid may be lent again at once.
    for (const [borrower, dueAt] of Array.from(this.#borrowers)) {
      if (dueAt <= time) borrower.repay();
    }
    const [nextDue = Infinity] = this.#borrowers.values();
    this.#alarm.setAt(nextDue);
  }
}
