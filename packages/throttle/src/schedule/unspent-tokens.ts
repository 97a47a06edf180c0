import { Alarm, Fifo, type FifoEntry, now } from '@x/core/internal';
import { TICK } from './bucket.ts';

/** One who holds tokens that it has not spent yet. */
export interface TokenHolder {
  /** Its place among the loans, and when it falls due. Both belong to {@link Loans}. */
  unspentEntry: FifoEntry<TokenHolder> | undefined;
  dueAt: number;
  /** Puts them back. */
  returnCredit(): void;
}

/** Calls in the tokens that streams were granted and have not spent within a tick. */
export class UnspentTokens {
  /** The earliest due first. */
  readonly #holders = new Fifo<TokenHolder>();
  readonly #alarm = new Alarm(() => this.reclaim(now()), { keepAlive: false });

  add(holder: TokenHolder, time: number): void {
    this.remove(holder);
    holder.unspentEntry = this.#holders.push(holder);
    holder.dueAt = time + TICK;
    if (this.#holders.size === 1) this.#alarm.setAt(holder.dueAt);
  }

  remove(holder: TokenHolder): void {
    if (!holder.unspentEntry) return;
    this.#holders.remove(holder.unspentEntry);
    holder.unspentEntry = undefined;
    if (this.#holders.size === 0) this.#alarm.clear();
  }

  /** Calls in what is due by `time`. */
  reclaim(time: number): void {
    const holders = this.#holders;
    // Counted, as what is repaid may be lent again at once.
    for (let left = holders.size; left > 0; left--) {
      const { first } = holders;
      if (!first || first.dueAt > time) break;
      first.returnCredit();
    }
    this.#alarm.setAt(holders.first?.dueAt ?? Infinity);
  }
}
