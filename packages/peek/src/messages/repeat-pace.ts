/** After a run that was in vain, the next waits until this many times its duration has passed. */
const TIME_FACTOR = 13;
/** The milliseconds by which runs may get ahead of that, so that cheap ones need no timer. */
const TIME_AHEAD = 13;
/** A run counts as taking at least these milliseconds for each byte, as a clock may be coarse. */
const LEAST_PER_BYTE = 1e-6;
/** A peer trickles if its message grows by less than this factor between runs. */
const LEAST_GROWTH = 17 / 16;

/** The readers in this process whose runs time has yet to pay for. */
const debtors = /* @__PURE__ */ new Set<RepeatPace>();
let debtorsSweptAt = -Infinity;

/**
 * Says when a decoder that had too few bytes may run again. Only a run can tell whether a message is
 * whole, and one for each chunk would be quadratic. So each is paid for in one of two ways:
 *
 * - By bytes. One is due whenever the message has about tripled, and a spare one when the source
 *   pauses, as it does after a whole message. These come to three passes at most.
 * - By time, so that a whole message is always found. These take under a tenth of it. Peers that
 *   trickle share that tenth: each one's wait is multiplied by the number that are waiting.
 */
export class RepeatPace {
  /** The bytes that the runs for this message have been through. */
  #wasted = 0;
  #duration = 0;
  /** When time will have paid for all runs, also those for earlier messages. */
  #paidAt = -Infinity;
  #held = 0;
  #heldAtLastRun = 0;
  #grewAt = 0;

  /** How many bytes of the message make a run due at once. */
  get dueBytes(): number {
    return 2 * this.#wasted;
  }

  nextMessage(): void {
    this.#wasted = 0;
  }

  /** Notes a run over `held` bytes that had too few. */
  ranShort(held: number, startedAt: number, endedAt: number): void {
    const trickles = this.#wasted > 2 * held && held < LEAST_GROWTH * this.#heldAtLastRun;
    const sharers = trickles ? this.#joinDebtors(startedAt) : 1;
    this.#heldAtLastRun = held;
    this.#wasted += held;
    this.#held = held;
    this.#grewAt = endedAt;
    this.#duration = Math.max(endedAt - startedAt, held * LEAST_PER_BYTE);
    // Idle time is not saved up, and nor is a debt for the runs that bytes have paid for.
    const from = Math.min(Math.max(this.#paidAt, startedAt), startedAt + TIME_AHEAD);
    this.#paidAt = from + TIME_FACTOR * sharers * this.#duration;
  }

  /** When a run over `held` bytes is due, unless more come. */
  dueAt(held: number, time: number): number {
    if (held !== this.#held) {
      this.#held = held;
      this.#grewAt = time;
    }
    if (held >= this.dueBytes) return time;
    const paused = this.#wasted <= 2 * held ? this.#grewAt + this.#duration / 2 : Infinity;
    return Math.min(paused, this.#paidAt - TIME_AHEAD);
  }

  /** Returns how many there are, this one included. */
  #joinDebtors(time: number): number {
    // The clock runs backwards only when a test replaces it.
    if (time < debtorsSweptAt) debtors.clear();
    if (Math.abs(time - debtorsSweptAt) >= TIME_AHEAD) {
      debtorsSweptAt = time;
      for (const debtor of debtors) if (debtor.#paidAt <= time) debtors.delete(debtor);
    }
    return debtors.add(this).size;
  }
}
