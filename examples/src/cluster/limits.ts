import { ClusterLimiter } from '@x/limit-listener/cluster';
import { RedisLimiter } from '@x/limit-listener/redis';
import { ClusterThrottle } from '@x/throttle/cluster';
import { RedisThrottle } from '@x/throttle/redis';
import { Redis } from 'ioredis';

export interface Settings {
  /** `'primary'`, or the URL of a Redis. */
  store: string;
  port: number;
  workers: number;
  maxConnections: number;
  bytesPerSecond: number;
}

export interface Limits {
  limiter: ClusterLimiter | RedisLimiter;
  throttle: ClusterThrottle | RedisThrottle;
  close(): Promise<void>;
}

/** Every process that calls this shares the same two limits: on one machine, or by Redis on any. */
export function joinLimits(settings: Settings): Limits {
  return settings.store === 'primary' ? joinInPrimary(settings) : joinOnRedis(settings);
}

function joinInPrimary({ maxConnections, bytesPerSecond }: Settings): Limits {
  const limiter = new ClusterLimiter({ key: 'cluster-example', max: maxConnections });
  const throttle = new ClusterThrottle({ key: 'cluster-example', bytesPerSecond });
  function close(): Promise<void> {
    throttle.close();
    return limiter.close();
  }
  return { limiter, throttle, close };
}

function joinOnRedis({ store, maxConnections, bytesPerSecond }: Settings): Limits {
  const redis = new Redis(store);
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
