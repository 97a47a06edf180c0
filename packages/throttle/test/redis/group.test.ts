import { until } from '@x/testing';
import { adminOf, describeWithRedis, redisLibraries, startRedis } from '@x/testing/redis';
import { ThrottleGroup } from '@x/throttle';
import { RedisThrottle } from '@x/throttle/redis';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { millisecondsOf } from '../support.ts';

describeWithRedis('a ThrottleGroup of RedisThrottles', () => {
  it('gives a user one rate on all clients, and stops calling for a forgotten one', async () => {
    const redis = await startRedis();
    const groups = [];
    for (const library of redisLibraries) {
      const client = await library.connect(redis);
      const options = { bytesPerSecond: 200_000, commandTimeout: 20_000 };
      groups.push(new ThrottleGroup((key) => new RedisThrottle(client, { key, ...options })));
    }
    onTestFinished(() => groups.forEach((group) => group.close()));
    const held = groups.map((group) => group.get('ada'));
    const takeOnAll = () => Promise.all(held.map((throttle) => throttle.take(40_000)));
    expect(await millisecondsOf(takeOnAll)).toBeGreaterThan(340);

    await until(() => groups.every(({ size }) => size === 0));
    await sleep(50);
    const admin = adminOf(redis);
    await admin.config('RESETSTAT');
    await sleep(600);
    expect(await admin.info('commandstats')).not.toMatch(/eval/);

    expect(await millisecondsOf(takeOnAll)).toBeGreaterThan(340);
    await held[0].setRate({ bytesPerSecond: 5_000 });
    await until(() => groups.every((group) => group.get('ada').bytesPerSecond === 5_000));
  });
});
