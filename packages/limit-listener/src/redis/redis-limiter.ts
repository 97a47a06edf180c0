import { checkOptions } from '@x/core/internal';
import type { RedisClient, RedisOptions } from '@x/core/internal/redis';
import { SharedLimiter } from '../shared/shared-limiter.ts';
import { RedisCapStore } from './redis-cap-store.ts';

/** Options of a {@link RedisLimiter}. */
export interface RedisLimiterOptions extends RedisOptions {
  /**
   * The cap over all processes, until any of them calls `setMax`. If their values differ, one
   * process's applies for as long as it lives.
   */
  max: number;
  /**
   * Milliseconds after which the permits of a silent process go to others: from 100 to an hour,
   * 10,000 by default. Keep it above the longest pause of your event loop.
   */
  leaseTime?: number | undefined;
  /**
   * This process's own cap during an outage, never above the shared one. By default the shared cap
   * divided by the number of processes last seen, rounded up.
   */
  fallbackMax?: number | undefined;
}

/**
 * A `Limiter` whose cap is shared by all processes that use the same Redis key. Callers in one
 * process are served in order, and processes take turns. Disposal closes it.
 *
 * @example
 * ```ts no-run
 * import { limitServer } from '@x/limit-listener';
 * import { RedisLimiter } from '@x/limit-listener/redis';
 * import { Redis } from 'ioredis';
 * import { createServer } from 'node:http';
 *
 * const limiter = new RedisLimiter(new Redis(), { key: 'api', max: 500 });
 * limitServer(createServer().listen(8080), { limiter });
 * ```
 */
export class RedisLimiter extends SharedLimiter {
  /** `client` is a connected client of ioredis or redis (node-redis), which stays yours to close. */
  constructor(client: RedisClient, options: RedisLimiterOptions) {
    checkOptions(options);
    super(options.max, ({ onNews }) => new RedisCapStore(client, options, onNews));
  }
}
