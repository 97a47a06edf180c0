import { until } from '@x/testing';
import {
  adminOf,
  describeWithRedis,
  eventually,
  redisLibraries,
  startRedis,
} from '@x/testing/redis';
import { ThrottleGroup } from '@x/throttle';
import { RedisThrottle } from '@x/throttle/redis';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { millisecondsOf } from '../support.ts';

const keyOfAda = (name: string) => `x:throttle:v1:{ada}:${name}`;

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
    const admin = adminOf(redis);
    await eventually(async () => expect(await admin.zcard(keyOfAda('processes'))).toBe(0));
    await admin.config('RESETSTAT');
    await sleep(600);
    expect(await admin.info('commandstats')).not.toMatch(/eval/);

    expect(await millisecondsOf(takeOnAll)).toBeGreaterThan(340);
    await held[0].setRate({ bytesPerSecond: 5_000 });
    await until(() => groups.every((group) => group.get('ada').bytesPerSecond === 5_000));
  });

  describe.each(redisLibraries)('with $name', (library) => {
    async function setUp(options = {}) {
      const redis = await startRedis();
      const client = await library.connect(redis);
      const each = { bytesPerSecond: 1e6, commandTimeout: 20_000, ...options };
      const group = new ThrottleGroup((key) => new RedisThrottle(client, { key, ...each }));
      onTestFinished(() => group.close());
      const held = group.get('ada') as RedisThrottle;
      await held.take(1);
      return { redis, client, group, held, admin: adminOf(redis) };
    }

    it('does not count a forgotten throttle as a process', async () => {
      const { group, admin } = await setUp();
      await until(() => group.size === 0);
      // So that it is not left to expire.
      await admin.persist(keyOfAda('processes'));
      await eventually(async () => expect(await admin.zcard(keyOfAda('processes'))).toBe(0));
    });

    it("goes on listening for the client's errors while it has no key", async () => {
      const { group, client } = await setUp();
      await until(() => group.size === 0);
      expect(client.listenerCount('error')).toBe(1);
    });

    it("gives a forgotten throttle's setRate to the next, in an outage too", async () => {
      const { redis, group, held } = await setUp({ commandTimeout: 200 });
      await until(() => group.size === 0);
      await redis.kill();
      await held.setRate({ bytesPerSecond: 10_000 });
      expect([held.bytesPerSecond, group.get('ada').bytesPerSecond]).toEqual([10_000, 10_000]);
      expect(await millisecondsOf(() => held.take(2_200))).toBeGreaterThan(180);
    });

    it('keeps a key until Redis has its setRate', async () => {
      const { redis, group, held, admin } = await setUp({ commandTimeout: 200 });
      await redis.kill();
      await held.setRate({ bytesPerSecond: 10_000 });
      group.get('bob');
      await until(() => group.size < 2);
      expect(group.get('ada')).toBe(held);
      await redis.restart();
      await until(() => group.size === 0);
      expect(await admin.hget(keyOfAda('rate'), 'bytesPerSecond')).toBe('10000');
    });

    it('queues no call for each new key in an outage', async () => {
      const { redis, group, admin } = await setUp({ commandTimeout: 300 });
      redis.freeze();
      await group.get('first').take(1);
      for (let user = 0; user < 5; user++) await group.get(`later ${user}`).take(1);
      group.close();
      redis.thaw();
      await eventually(async () => expect(await admin.keys('*first*')).not.toEqual([]));
      expect(await admin.keys('*later*')).toEqual([]);
    });
  });
});
