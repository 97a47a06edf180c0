export type { RedisClient, RedisOptions } from '@x/core/internal/redis';
export { RedisThrottle, type RedisThrottleOptions } from './redis/redis-throttle.ts';
