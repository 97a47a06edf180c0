import type { WaitOptions } from '@x/core';
import { checkDuration, checkOptional, checkOptions } from '@x/core/internal';
import { type RedisClient, RedisLink, type RedisOptions } from '@x/core/internal/redis';
import { checkRateOption, type Rate } from '../rate.ts';
import { shareOf } from '../share-of.ts';
import { Throttle, type ThrottleOptions } from '../throttle.ts';
import { RateSync } from './rate-sync.ts';
import { FORMAT } from './script.ts';

/** Options of a {@link RedisThrottle}. */
export interface RedisThrottleOptions extends ThrottleOptions, RedisOptions {
  /**
   * The limit of all processes together, until any of them calls `setRate`. If their values differ,
   * one process's applies for as long as it lives.
   */
  bytesPerSecond: number;
  /**
   * This process's own limit during an outage, as bytes per second or a rate, never above the shared
   * one. By default the shared limit divided by the number of processes last seen.
   */
  fallbackRate?: number | Rate | undefined;
  /** Refused, as each process would count its own bytes alone. */
  quota?: undefined;
}

function refuseQuota(quota: unknown): void {
  if (quota === undefined || quota === Infinity) return;
  throw new TypeError(
    'A RedisThrottle takes no quota, as only its rate is shared between processes. ' +
      'For a quota in this process, use new Throttle({ parent: redisThrottle, quota })',
  );
}

/**
 * A {@link Throttle} whose limit is shared by all processes that use the same key on one Redis.
 * Only rate and burst are shared: pausing, closing and the counters concern this process alone.
 * It calls Redis twice a second even when idle, so close it when it is no longer needed.
 *
 * @example
 * ```ts no-run
 * import { throttleServer } from '@x/throttle/node';
 * import { RedisThrottle } from '@x/throttle/redis';
 * import { Redis } from 'ioredis';
 * import { createServer } from 'node:http';
 *
 * const write = new RedisThrottle(new Redis(), { key: 'downloads', bytesPerSecond: 10e6 });
 * throttleServer(createServer(), { write });
 * ```
 */
export class RedisThrottle extends Throttle {
  readonly #sync: RateSync;

  /** `client` is a connected client of ioredis or redis (node-redis), which stays yours to close. */
  constructor(client: RedisClient, options: RedisThrottleOptions) {
    super(options);
    refuseQuota(options.quota);
    const { fallbackRate } = options;
    const fallback =
      fallbackRate === undefined ? undefined : checkRateOption('fallbackRate', fallbackRate);
    this.#sync = new RateSync(new RedisLink(client, FORMAT, options), shareOf(this), fallback);
  }

  /** The key's next Throttle, once a group has forgotten this one. */
  get #successor(): Throttle | undefined {
    const { owner } = shareOf(this).current;
    return owner === this ? undefined : (owner as Throttle);
  }

  /** The shared limit as last heard, also during an outage. */
  override get bytesPerSecond(): number {
    return (this.#successor ?? this.#sync.rate).bytesPerSecond;
  }

  /** The shared burst as last heard. */
  override get burst(): number {
    return (this.#successor ?? this.#sync.rate).burst;
  }

  /**
   * Changes the limit here at once, in every other process within a second, and for processes that
   * start later. A bad rate throws, as for any Throttle. Resolves when Redis has it or has failed to
   * answer: in an outage it is sent when Redis is back, unless a later one was made elsewhere.
   * Cancelling ends only the wait.
   */
  // oxlint-disable-next-line typescript/no-misused-promises -- only `options` can make it reject
  override setRate(rate: Rate, options?: WaitOptions): Promise<void> {
    if (options !== undefined) checkOptions(options);
    checkOptional('signal', options?.signal, 'AbortSignal');
    if (options?.timeout !== undefined) checkDuration('timeout', options.timeout);
    const successor = this.#successor;
    if (successor instanceof RedisThrottle) return successor.setRate(rate, options);
    super.setRate(rate);
    return successor ? Promise.resolve() : this.#sync.setRate(shareOf(this).bucket.given, options);
  }

  /** Throws a `TypeError` for any quota but `Infinity`: it could not hold for all processes. */
  override setQuota(quota: number): void {
    refuseQuota(quota);
  }

  /** Also stops calling Redis. The client stays open, and the other processes go on. */
  override close(reason?: unknown): void {
    super.close(reason);
    this.#sync.close();
  }
}
