import type { RedisLimiter } from '@x/limit-listener/redis';
import { describeWithRedis, eventually } from '@x/testing/redis';
import { type Deployment, deployments } from '@x/testing/redis-matrix';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { keyOf, limiterOn } from './support.ts';

/** Has every limiter take ten permits at once, and gives the most that were held together. */
async function mostHeld(limiters: RedisLimiter[]): Promise<number> {
  let [held, most] = [0, 0];
  const work = async (limiter: RedisLimiter): Promise<void> => {
    using _permit = await limiter.acquire();
    most = Math.max(most, ++held);
    await setTimeout(2);
    held--;
  };
  await Promise.all(limiters.flatMap((limiter) => Array.from({ length: 10 }, () => work(limiter))));
  return most;
}

/** The Sentinel client of node-redis 5 cannot be duplicated, so it only polls. */
const subscribersAmong = (clients: Deployment['clients']): number =>
  clients.filter((client) => 'duplicate' in client).length;

const untilListening = (callAll: Deployment['callAll'], count: number) =>
  eventually(async () =>
    expect((await callAll('PUBSUB', 'CHANNELS', 'x:*')).flat()).toHaveLength(count),
  );

async function expectPollingWithoutChannels({ clients, callAll }: Deployment): Promise<void> {
  const limiters = clients.map((client) => limiterOn(client, { key: 'revoked', max: 0 }));
  const waiters = Promise.all(limiters.map((limiter) => limiter.acquire()));
  await untilListening(callAll, subscribersAmong(clients));
  // The Sentinels talk to each other over a channel.
  await callAll('ACL', 'SETUSER', 'default', 'resetchannels', '&__sentinel__:*');
  await untilListening(callAll, 0);
  await limiters[0]!.setMax(clients.length);
  await waiters;
  expect(limiters.flatMap(({ events }) => events)).toEqual([]);
  await Promise.all(limiters.map((limiter) => limiter.close()));
  await callAll('ACL', 'SETUSER', 'default', 'allchannels');
}

async function expectOneCapWhileHealthy({ clients, master }: Deployment): Promise<void> {
  // In a Cluster these hash to one node each.
  for (const key of ['a', 'b', 'c']) {
    const limiters = clients.map((client) => limiterOn(client, { key, max: 3 }));
    expect(await mostHeld(limiters)).toBeLessThanOrEqual(3);
    expect(limiters.flatMap(({ events }) => events)).toEqual([]);
    await Promise.all(limiters.map((limiter) => limiter.close()));
  }
  expect(await master.info('errorstats')).not.toContain('MOVED');
}

/** Each process holds one permit and waits for another while the master changes. */
async function expectOneCapThrough(
  failover: Deployment['failovers'][0],
  { clients, callAll, untilEach }: Deployment,
) {
  const count = clients.length;
  // Under 'hold', an outage that only a busy machine caused adds no permit.
  const options = { commandTimeout: 500, outagePolicy: 'hold', leaseTime: 1e6 } as const;
  const limiters = clients.map((client) => limiterOn(client, { ...options, max: count }));
  await limiters[0]!.setMax(count);
  const permits = await Promise.all(limiters.map((limiter) => limiter.acquire()));
  let admitted = 0;
  const waiters = Promise.allSettled(
    limiters.map((limiter) => limiter.acquire().then(() => admitted++)),
  );
  await untilEach(count, () => limiters.map(({ waiting }) => waiting));

  const master = await failover();
  // Only a process that calls the new master can hear of this.
  await master.hset(keyOf('state'), { max: count - 1, maxSetAt: Date.now() });
  await untilEach(count - 1, () => limiters.map(({ max }) => max));
  await untilEach(0, () => limiters.map(({ events }) => events.length % 2));
  const totals = await master.hmget(keyOf('state'), 'active', 'waiting');
  expect([admitted, ...totals.map(Number)]).toEqual([0, count, count]);
  await untilListening(callAll, subscribersAmong(clients));

  await limiters[0]!.setMax(count + 2);
  await eventually(() => expect(admitted).toBe(2));
  for (const permit of permits) permit.release();
  await waiters;
  expect(admitted).toBe(count);
  expect(await mostHeld(limiters)).toBeLessThanOrEqual(2);
  await Promise.all(limiters.map((limiter) => limiter.close()));
  await untilListening(callAll, 0);
}

describeWithRedis('RedisLimiter, with a client of every release', () => {
  it.each(deployments)(
    'keeps one cap on $name, also through a planned failover and a killed master',
    { timeout: 180_000 },
    async ({ start }) => {
      const deployment = await start();
      await expectOneCapWhileHealthy(deployment);
      await expectPollingWithoutChannels(deployment);
      for (const failover of deployment.failovers) await expectOneCapThrough(failover, deployment);
    },
  );
});
