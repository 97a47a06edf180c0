import { RedisLimiter } from '@x/limit-listener/redis';
import { RedisThrottle } from '@x/throttle/redis';
import { Redis } from 'ioredis';

export interface Settings {
  redisUrl: string;
  port: number;
  workers: number;
  maxConnections: number;
  bytesPerSecond: number;
}

export interface Limits {
  limiter: RedisLimiter;
  throttle: RedisThrottle;
  close(): Promise<void>;
}

/** Every process that calls this, on any machine, shares the same two limits. */
export function joinLimits({ redisUrl, maxConnections, bytesPerSecond }: Settings): Limits {
  const redis = new Redis(redisUrl);
  const limiter = new RedisLimiter(redis, {
    key: 'cluster-example',
    max: maxConnections,
    onOutage: (error) => console.error(`${process.pid} keeps to its own share: ${String(error)}`),
    onRecovery: () => console.error(`${process.pid} shares the limits again`),
  });
  const throttle = new RedisThrottle(redis, { key: 'cluster-example', bytesPerSecond });
  async function close(): Promise<void> {
    throttle.close();
    await limiter.close();
    redis.disconnect();
  }
  return { limiter, throttle, close };
}
