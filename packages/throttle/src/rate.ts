import { badNumber, checkInteger, wrongType } from '@x/core/internal';

/** A limit on bandwidth. */
export interface Rate {
  /** From 1 to `Infinity`. */
  bytesPerSecond: number;
  /**
   * The most bytes that idle time earns, and the largest piece that a chunk is passed on in.
   * By default what the rate gives in 20 ms, and at least 1.
   */
  burst?: number | undefined;
}

/** A {@link Rate} that has been checked, with its default filled in. */
export interface ExactRate {
  readonly bytesPerSecond: number;
  readonly burst: number;
  /** Set if the caller neither chose the burst nor bounded it. */
  readonly isBurstFree?: boolean;
}

const DEFAULT_BURST_SECONDS = 0.02;

export const UNLIMITED: ExactRate = { bytesPerSecond: Infinity, burst: Infinity };

export const isSameRate = (a: ExactRate, b: ExactRate): boolean =>
  a.bytesPerSecond === b.bytesPerSecond && a.burst === b.burst;

/** `path` starts the names in errors, as in `'perClient.read.'`. */
export function checkRate(rate: Rate, maxBurstRatio: number = Infinity, path = ''): ExactRate {
  if (typeof rate !== 'object' || rate === null) {
    throw wrongType('rate', 'an object with bytesPerSecond', rate);
  }
  const bytesPerSecond = checkBytesPerSecond(`${path}bytesPerSecond`, rate.bytesPerSecond);
  const maxBurst = Math.max(Math.floor(bytesPerSecond * maxBurstRatio), 1);
  if (rate.burst === undefined || (rate.burst === Infinity && bytesPerSecond === Infinity)) {
    const burst = Math.min(Math.ceil(bytesPerSecond * DEFAULT_BURST_SECONDS), maxBurst);
    return {
      bytesPerSecond,
      burst: bytesPerSecond === Infinity ? burst : Math.min(burst, 2 ** 52),
      isBurstFree: maxBurstRatio === Infinity,
    };
  }
  const burst = checkInteger(`${path}burst`, rate.burst, 1);
  if (burst > maxBurst) {
    const why = `maxBurstRatio is ${maxBurstRatio} and bytesPerSecond is ${bytesPerSecond}`;
    throw badNumber(`${path}burst`, `at most ${maxBurst}, as ${why}`, burst);
  }
  return { bytesPerSecond, burst };
}

/** Like {@link checkRate}, for an option where a bare number is bytes per second. */
export function checkRateOption(name: string, rate: number | Rate): ExactRate {
  if (typeof rate !== 'object' || rate === null) {
    return checkRate({ bytesPerSecond: checkBytesPerSecond(name, rate) });
  }
  for (const option of ['parent', 'quota']) {
    const value: unknown = Reflect.get(rate, option);
    if (value === undefined) continue;
    throw wrongType(`${name}.${option}`, 'left out of a rate: only new Throttle() takes it', value);
  }
  return checkRate(rate, Infinity, `${name}.`);
}

function checkBytesPerSecond(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 1) return value;
  const hint = value === 0 ? ' (to stop the flow, pause the Throttle)' : '';
  throw badNumber(name, `a number from 1 to Infinity${hint}`, value);
}
