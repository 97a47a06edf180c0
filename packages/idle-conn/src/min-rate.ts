import { TimeoutError } from '@x/core';
import { badNumber, wrongType } from '@x/core/internal';

/**
 * The least speed to put up with, averaged over the time spent waiting for the other side. A fast
 * start buys no more than one `gracePeriod` of slowness later.
 */
export interface MinRate {
  /** Above 0. */
  bytesPerSecond: number;
  /** Milliseconds of waiting before the rate is first judged. 5,000 by default. */
  gracePeriod?: number | undefined;
}

/** A {@link MinRate} that was checked, with its default filled in. */
export interface Rate {
  readonly bytesPerSecond: number;
  readonly gracePeriod: number;
}

const DEFAULT_GRACE_PERIOD = 5_000;

function checkPositive(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw badNumber(name, 'a finite number above 0', value);
}

export function checkMinRate(minRate: MinRate | null): Rate | null {
  if (minRate === null) return null;
  if (typeof minRate !== 'object') {
    throw wrongType('minRate', '{ bytesPerSecond, gracePeriod } or null', minRate);
  }
  const { bytesPerSecond, gracePeriod = DEFAULT_GRACE_PERIOD } = minRate;
  return Object.freeze({
    bytesPerSecond: checkPositive('minRate.bytesPerSecond', bytesPerSecond),
    gracePeriod: checkPositive('minRate.gracePeriod', gracePeriod),
  });
}

/** "`who` is slower than 240 bytes a second." */
export function rateError(who: string, { bytesPerSecond, gracePeriod }: Rate): TimeoutError {
  const message = `${who} is slower than ${bytesPerSecond} bytes a second`;
  return new TimeoutError(message, { kind: 'rate', timeout: gracePeriod });
}

/** Enforces a minimum rate, as a time allowance: each byte that comes allows `1 / bytesPerSecond` more seconds of waiting. */
export class RateAllowance {
  readonly #rate: Rate;
  readonly #maxCredit: number;
  #waited = 0;
  #earned = 0;

  /** The allowance is capped at the time for `maxBytesAhead`, or at one grace period if that is longer. */
  constructor(rate: Rate, maxBytesAhead = 0) {
    this.#rate = rate;
    this.#maxCredit = Math.max(rate.gracePeriod, (maxBytesAhead * 1000) / rate.bytesPerSecond);
  }

  /** How much more waiting is allowed if no byte comes. Negative when it is overdue. */
  get remaining(): number {
    return Math.max(this.#rate.gracePeriod, this.#earned) - this.#waited;
  }

  /** Counts `waited` milliseconds, and the `bytes` that they brought. */
  record(waited: number, bytes: number): void {
    this.#waited += waited;
    const earned = this.#earned + (bytes * 1000) / this.#rate.bytesPerSecond;
    this.#earned = Math.min(earned, this.#waited + this.#maxCredit);
  }
}
