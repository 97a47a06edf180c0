import { type Rate, RateAllowance } from '../min-rate.ts';
import type { Observation } from './observe.ts';

/** The kernel takes output in bursts of up to this, which the peer then needs time to read. */
const SEND_BUFFER = 4 * 2 ** 20;

/**
 * The two clocks of `minRate`, for input and output. The time between two observations counts only
 * if both of them found us waiting for the peer.
 */
export class RateClocks {
  readonly #rate: Rate;
  readonly #output: RateAllowance;
  /** Set while input is expected. Each message gets a new one. */
  #input: RateAllowance | undefined;
  #blocked = false;
  #observedAt = 0;

  constructor(rate: Rate) {
    this.#rate = rate;
    this.#output = new RateAllowance(rate, SEND_BUFFER);
  }

  get readDueAt(): number {
    return this.#input ? this.#observedAt + this.#input.remaining : Infinity;
  }

  get writeDueAt(): number {
    return this.#blocked ? this.#observedAt + this.#output.remaining : Infinity;
  }

  /** `read` and `written` are the bytes since the observation before. */
  advance({ input, blocked }: Observation, at: number, read: number, written: number): void {
    const elapsed = at - this.#observedAt;
    this.#output.record(blocked && this.#blocked ? elapsed : 0, written);

    const running = this.#input;
    const begun = input === 'optional or begun' && written === 0 && (read > 0 || running);
    const expecting = !blocked && (input === 'expected' || begun);
    this.#input = expecting ? (running ?? new RateAllowance(this.#rate)) : undefined;
    // Output counts too: a peer that is taking a long answer has no reason to send.
    this.#input?.record(running ? elapsed : 0, read + written);

    this.#blocked = blocked;
    this.#observedAt = at;
  }
}
