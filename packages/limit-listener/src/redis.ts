export { AbortError, ClosedError, IoError, TimeoutError, type WaitOptions } from '@x/core';
export type { RedisClient, RedisOptions } from '@x/core/internal/redis';
export type { Permit } from './permit.ts';
export { RedisLimiter, type RedisLimiterOptions } from './redis/redis-limiter.ts';
