import type { WaitOptions } from '@x/core';
import type { Permit } from './permit.ts';

/**
 * All that `limitServer` asks of a limiter. Answers may come later and numbers may be a moment
 * old, so that the count can be kept on another machine. `Limiter` and `RedisLimiter` both fit.
 */
export interface LimiterLike {
  /** The cap. */
  readonly max: number;
  /** How many permits are held, wherever they are. */
  readonly active: number;
  /** How many wait for a permit, wherever they are. Idle connections yield while it is above 0. */
  readonly waiting: number;
  /** A permit if one is free, and otherwise `undefined`. Calls are answered in order. */
  tryAcquire(): Permit | undefined | Promise<Permit | undefined>;
  /** Waits in line for a permit. Rejects when `options.signal` aborts. */
  acquire(options?: WaitOptions): Promise<Permit>;
  /** Changes the cap. */
  setMax(max: number): void | Promise<void>;
}
