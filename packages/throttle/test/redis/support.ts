import type { RedisClient } from '@x/throttle/redis';
import { RedisThrottle, type RedisThrottleOptions } from '@x/throttle/redis';
import { onTestFinished } from 'vitest';

export const STEM = 'x:throttle:v1:{test}:';

/** A RedisThrottle on the key `test` until the test ends, with a record of what it reported. */
export function openThrottle(client: RedisClient, options: Partial<RedisThrottleOptions> = {}) {
  const reports: unknown[] = [];
  const throttle = new RedisThrottle(client, {
    key: 'test',
    bytesPerSecond: 100_000,
    // A loaded machine must not pass for an outage.
    commandTimeout: 20_000,
    onOutage: (error) => reports.push(error),
    onRecovery: () => reports.push('recovered'),
    ...options,
  });
  onTestFinished(() => throttle.close());
  return { throttle, reports };
}
