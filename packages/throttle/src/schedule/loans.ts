import { Alarm, Fifo, type FifoEntry, now } from '@x/core/internal';
import { TICK } from './bucket.ts';

/** One who holds tokens that it has not spent yet. */
export interface Borrower {
  /** Its place among the loans, and when it falls due. Both belong to {@link Loans}. */
  loan: FifoEntry<Borrower> | undefined;
  dueAt: number;
  /** Puts them back. */
  repay(): void;
}

/** Calls in the tokens that streams were granted and have not spent within a tick. */
export class Loans {
  /** The earliest due first. */
  readonly #borrowers = new Fifo<Borrower>();
  readonly #alarm = new Alarm(() => this.recall(now()), { keepAlive: false });

  add(borrower: Borrower, time: number): void {
    this.remove(borrower);
    borrower.loan = this.#borrowers.push(borrower);
    borrower.dueAt = time + TICK;
    if (this.#borrowers.size === 1) this.#alarm.setAt(borrower.dueAt);
  }

  remove(borrower: Borrower): void {
    if (!borrower.loan) return;
    this.#borrowers.remove(borrower.loan);
    borrower.loan = undefined;
    if (this.#borrowers.size === 0) this.#alarm.clear();
  }

  /** Calls in what is due by `time`. */
  recall(time: number): void {
    const borrowers = this.#borrowers;
    // Counted, as what is repaid may be lent again at once.
    for (let left = borrowers.size; left > 0; left--) {
      const { first } = borrowers;
      if (!first || first.dueAt > time) break;
      first.repay();
    }
    this.#alarm.setAt(borrowers.first?.dueAt ?? Infinity);
  }
}
