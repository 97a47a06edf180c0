import { until } from '@x/testing';
import { adminOf, describeWithRedis, startRedis, unreliable } from '@x/testing/redis';
import net from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { limited } from '../support.ts';
import { keyOf, limiterOn } from './support.ts';

async function start(hasReachedRedis = true) {
  const admin = adminOf(await startRedis());
  const client = unreliable(admin);
  if (!hasReachedRedis) client.fate = 'lost';
  const [cutOff, other] = [limiterOn(client, {}), limiterOn(admin, {})];
  await Promise.all([cutOff.tryAcquire(), other.tryAcquire()]);
  async function capsAfterRecovery() {
    await client.recover();
    await until(() => cutOff.events.at(-1) === 'recovered');
    await cutOff.close();
    return [cutOff.max, Number(await admin.hget(keyOf('state'), 'max'))];
  }
  return { admin, client, cutOff, other, capsAfterRecovery };
}

describeWithRedis('setLimits with a RedisLimiter', () => {
  it('changes the cap for all processes, and refuses only those who still wait then', async () => {
    const admin = adminOf(await startRedis());
    const [limiter, other] = [limiterOn(admin, {}), limiterOn(admin, {})];
    const { limit, join } = await limited(net.createServer(), { limiter });
    for (let count = 0; count < 4; count++) await join();
    await expect(limit.setLimits({ max: 3, maxWaiting: 0 })).resolves.toBeUndefined();
    await until(() => limit.waiting === 0 && other.max === 3);
    expect(limit).toMatchObject({ active: 3, refused: 1 });
  });

  it('changes nothing once that is closed', async () => {
    const limiter = limiterOn(adminOf(await startRedis()), {});
    const { limit } = await limited(net.createServer(), { limiter });
    await limiter.close();
    expect(() => limit.setLimits({ max: 3, maxWaiting: 0 })).toThrow('closed');
    expect(limit.limits).toMatchObject({ max: 1, maxWaiting: 1024 });
  });
});

describeWithRedis('RedisLimiter.setMax', () => {
  describe.each([
    { fate: 'unanswered', hasReachedRedis: true },
    { fate: 'delayed', hasReachedRedis: true },
    { fate: 'lost', hasReachedRedis: true },
    { fate: 'unanswered', hasReachedRedis: false },
    { fate: 'delayed', hasReachedRedis: false },
  ] as const)('whose call is $fate (Redis was reached before: $hasReachedRedis)', (row) => {
    it('leaves a newer cap alone', async () => {
      const { admin, client, cutOff, capsAfterRecovery } = await start(row.hasReachedRedis);
      client.fate = row.fate;
      await cutOff.setMax(5);
      await setTimeout(20);
      await limiterOn(admin, {}).setMax(7);
      expect(await capsAfterRecovery()).toEqual([7, 7]);
    });

    it('replaces an older cap', async () => {
      const { admin, client, cutOff, capsAfterRecovery } = await start(row.hasReachedRedis);
      client.fate = row.fate;
      await admin.hset(keyOf('state'), { max: 7, maxSetAt: Date.now() - 60_000 });
      await cutOff.setMax(4);
      await cutOff.setMax(5);
      expect(await capsAfterRecovery()).toEqual([5, 5]);
    });
  });

  it('replaces the cap before it, however soon after', async () => {
    const { admin, cutOff, other } = await start();
    for (let max = 2; max < 60; max++) {
      await [cutOff, other][max % 2]!.setMax(max);
      expect(await admin.hget(keyOf('state'), 'max')).toBe(`${max}`);
    }
  });

  it('replaces a cap that was set by a clock that is ahead, and grants nothing by it', async () => {
    const { admin, other } = await start();
    await admin.hset(keyOf('state'), { max: 100, maxSetAt: 9e12 });
    const [, permit] = await Promise.all([other.setMax(0), other.tryAcquire()]);
    expect([permit, await admin.hget(keyOf('state'), 'max')]).toEqual([undefined, '0']);
  });
});
