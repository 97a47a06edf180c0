import { describeWithRedis, eventually, startRedis } from '@x/testing/redis';
import {
  clientReleases,
  type Deployment,
  deployments,
  releaseNamed,
} from '@x/testing/redis-matrix';
import type { RedisThrottle } from '@x/throttle/redis';
import { expect, it } from 'vitest';
import { Greedy, millisecondsOf } from '../support.ts';
import { openThrottle, STEM } from './support.ts';

/** Together they need half a second, less the burst and the two slices that each may have in hand. */
async function expectOneLimit(throttles: RedisThrottle[]): Promise<void> {
  const part = Math.ceil(throttles[0]!.bytesPerSecond / 2 / throttles.length);
  const takeAll = () => Promise.all(throttles.map((throttle) => throttle.take(part)));
  expect(await millisecondsOf(takeAll)).toBeGreaterThan(475 - 50 * throttles.length);
}

async function expectOneLimitWhileHealthy({ clients, master }: Deployment): Promise<void> {
  // In a Cluster these hash to one node each.
  const uses = ['a', 'b', 'c'].map(async (key) => {
    const all = clients.map((client) => openThrottle(client, { key }));
    await expectOneLimit(all.map(({ throttle }) => throttle));
    expect(all.flatMap(({ reports }) => reports)).toEqual([]);
    for (const { throttle } of all) throttle.close();
  });
  await Promise.all(uses);
  expect(await master.info('errorstats')).not.toContain('MOVED');
}

/** Each process has a stream that takes all it can while the master changes. */
async function expectOneLimitThrough(
  failover: Deployment['failovers'][0],
  { clients, untilEach }: Deployment,
) {
  // Under 'hold', an outage that only a busy machine caused adds no byte.
  const options = { commandTimeout: 500, outagePolicy: 'hold' } as const;
  const all = clients.map((client) => openThrottle(client, options));
  const throttles = all.map(({ throttle }) => throttle);
  const streams = throttles.map((throttle) => new Greedy(throttle));
  await throttles[0]!.setRate({ bytesPerSecond: 90_000 });
  await untilEach(90_000, () => all.map(({ throttle }) => throttle.bytesPerSecond));

  const master = await failover();
  // Only a process that calls the new master can hear of this.
  await master.hset(`${STEM}rate`, { bytesPerSecond: 120_000, setAt: Date.now() * 1000 });
  await untilEach(120_000, () => all.map(({ throttle }) => throttle.bytesPerSecond));
  await untilEach(0, () => all.map(({ reports }) => reports.length % 2));
  for (const stream of streams) stream.lap();
  for (const stream of streams) await eventually(() => expect(stream.lap()).toBeGreaterThan(0));

  await Promise.all(streams.map(({ stop }) => stop()));
  await expectOneLimit(throttles);
  for (const throttle of throttles) throttle.close();
}

describeWithRedis('RedisThrottle, with a client of every release', () => {
  it('keeps one limit on one server, in legacyMode too', async () => {
    const server = await startRedis();
    const clients = await Promise.all([
      ...clientReleases.map((release) => release.connect(server)),
      releaseNamed('node-redis 4').connect(server, { legacyMode: true }),
    ]);
    const all = clients.map((client) => openThrottle(client));
    await expectOneLimit(all.map(({ throttle }) => throttle));
    expect(all.flatMap(({ reports }) => reports)).toEqual([]);
  });

  it.each(deployments)(
    'keeps one limit on $name, also through a planned failover and a killed master',
    { timeout: 180_000 },
    async ({ start }) => {
      const deployment = await start();
      await expectOneLimitWhileHealthy(deployment);
      for (const failover of deployment.failovers)
        await expectOneLimitThrough(failover, deployment);
    },
  );
});
