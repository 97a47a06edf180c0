import { checkDuration, checkOptions } from '@x/core/internal';
import { isDeepStrictEqual } from 'node:util';
import { checkMinRate, type MinRate, type Rate } from '../min-rate.ts';

/** What a watch allows the peer. Each is off unless it is given, and `Infinity` lifts a timeout. */
export interface WatchLimits {
  /** Milliseconds without progress in either direction. */
  idleTimeout?: number | undefined;
  /** Milliseconds without a byte from the peer, whatever is being sent to it. */
  readTimeout?: number | undefined;
  /** Milliseconds that output may wait without the peer taking any, whatever it sends. */
  writeTimeout?: number | undefined;
  /** The least speed while input is expected or output waits. `null` lifts it. */
  minRate?: MinRate | null | undefined;
}

/** {@link WatchLimits} that were checked, with none left out. */
export interface Limits {
  readonly idleTimeout: number;
  readonly readTimeout: number;
  readonly writeTimeout: number;
  readonly minRate: Rate | null;
}

const NO_LIMITS: Limits = /* @__PURE__ */ Object.freeze({
  idleTimeout: Infinity,
  readTimeout: Infinity,
  writeTimeout: Infinity,
  minRate: null,
});

/**
 * The last result of `checkLimits`, reused when the next is equal, so that many watches share one
 * object.
 */
let latest = NO_LIMITS;

/** `base` with `changes` applied. */
export function checkLimits(changes: WatchLimits, base: Limits = NO_LIMITS): Limits {
  checkOptions(changes);
  const {
    idleTimeout = base.idleTimeout,
    readTimeout = base.readTimeout,
    writeTimeout = base.writeTimeout,
    minRate = base.minRate,
  } = changes;
  const limits = {
    idleTimeout: checkDuration('idleTimeout', idleTimeout),
    readTimeout: checkDuration('readTimeout', readTimeout),
    writeTimeout: checkDuration('writeTimeout', writeTimeout),
    minRate: checkMinRate(minRate),
  };
  if (!isDeepStrictEqual(limits, latest)) latest = Object.freeze(limits);
  return latest;
}

/** The names of the limits that `changes` gives. */
export function namesIn(changes: WatchLimits): (keyof Limits)[] {
  return (Object.keys(NO_LIMITS) as (keyof Limits)[]).filter((name) => changes[name] !== undefined);
}

/** The shortest time that `limits` allow: `Infinity` if all are lifted. */
export function shortestLimit({ idleTimeout, readTimeout, writeTimeout, minRate }: Limits): number {
  return Math.min(idleTimeout, readTimeout, writeTimeout, minRate?.gracePeriod ?? Infinity);
}
