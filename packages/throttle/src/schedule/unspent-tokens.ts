import { Alarm, Fifo, type FifoEntry } from '@x/core/internal';
import { TICK } from './bucket.ts';

/** A stream that was granted tokens and has yet to spend them all. */
export interface TokenHolder {
  /**
   * Its place in the list, and when its tokens are taken back. Only {@link UnspentTokens} sets
   * these.
   */
  unspentEntry: FifoEntry<TokenHolder> | undefined;
  dueAt: number;
  /** Puts its tokens back in the buckets. */
  returnCredit(): void;
}

/** Takes back the tokens that streams were granted and have not spent within a tick. */
export class UnspentTokens {
  /** The earliest due first. */
  readonly #holders = new Fifo<TokenHolder>();
  readonly #alarm = new Alarm(() => this.reclaim(performance.now()), { keepAlive: false });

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

  /** Takes back the tokens of each holder whose `dueAt` is `time` or earlier. */
  reclaim(time: number): void {
    const holders = this.#holders;
    // A bounded loop, as returned tokens may be granted again at once, which adds to the list.
    for (let left = holders.size; left > 0; left--) {
      const { first } = holders;
      if (!first || first.dueAt > time) break;
      first.returnCredit();
    }
    this.#alarm.setAt(holders.first?.dueAt ?? Infinity);
  }
}
