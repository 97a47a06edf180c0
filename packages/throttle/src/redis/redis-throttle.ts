import type { RedisClient, RedisOptions } from '@x/core/internal/redis';
import type { Rate } from '../rate.ts';
import { SharedThrottle, type SharedThrottleOptions } from '../shared/shared-throttle.ts';
import { RedisRateStore } from './redis-rate-store.ts';

/** Options of a {@link RedisThrottle}. */
export interface RedisThrottleOptions extends SharedThrottleOptions, RedisOptions {
  /**
   * This process's own limit during an outage, as bytes per second or a rate, never above the shared
   * one. By default the shared limit divided by the number of processes last seen.
   */
  fallbackRate?: number | Rate | undefined;
}

/**
 * A `Throttle` whose limit is shared by all processes that use the same key on one Redis.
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
export class RedisThrottle extends SharedThrottle {
  /** `client` is a connected client of ioredis or redis (node-redis), which stays yours to close. */
  constructor(client: RedisClient, options: RedisThrottleOptions) {
    super('RedisThrottle', options, () => new RedisRateStore(client, options));
  }
}
