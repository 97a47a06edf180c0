import type { LimiterLike } from '@x/limit-listener';
import { RedisLimiter, type RedisClient, type RedisLimiterOptions } from '@x/limit-listener/redis';
import { until } from '@x/testing';
import type { adminOf } from '@x/testing/redis';
import { onTestFinished } from 'vitest';

export type Admin = ReturnType<typeof adminOf>;

export const keyOf = (name: string): string => `x:limit:v1:{test}:${name}`;

/** A limiter stands for a process. A busy machine is no outage to it, unless a test says so. */
export function limiterOn(client: RedisClient, options: Partial<RedisLimiterOptions>) {
  const events: unknown[] = [];
  const limiter = new RedisLimiter(client, {
    key: 'test',
    max: 1,
    commandTimeout: 20_000,
    onOutage: (error) => events.push(error),
    onRecovery: () => events.push('recovered'),
    ...options,
  });
  onTestFinished(() => void limiter.close());
  return Object.assign(limiter, { events });
}

/** A client whose every call goes through `around`. */
export function intercepted(
  admin: Admin,
  around: (send: () => Promise<unknown>) => Promise<unknown>,
): RedisClient {
  const client = {
    eval: (...args) => around(() => admin.call('EVAL', ...args)),
    evalsha: (...args) => around(() => admin.call('EVALSHA', ...args)),
  };
  return client;
}

export function acquireMany(limiter: LimiterLike, count: number) {
  return Promise.all(Array.from({ length: count }, () => limiter.acquire()));
}

/** Polls a condition that has to ask Redis. */
export async function untilAsync(condition: () => Promise<unknown>): Promise<void> {
  let [holds, asking] = [false, false];
  const ask = async (): Promise<void> => {
    asking = true;
    holds = Boolean(await condition().catch(() => false));
    asking = false;
  };
  await until(() => holds || (!asking && void ask()));
}

export function untilState(admin: Admin, field: string, value: number): Promise<void> {
  return untilAsync(async () => (await admin.hget(keyOf('state'), field)) === String(value));
}

export async function scriptCalls(admin: Admin): Promise<number> {
  return Number(/cmdstat_evalsha:calls=(\d+)/.exec(await admin.info('commandstats'))?.[1] ?? 0);
}
