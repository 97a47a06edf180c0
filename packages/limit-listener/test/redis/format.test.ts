import { until } from '@x/testing';
import { adminOf, describeWithRedis, startRedis } from '@x/testing/redis';
import { expect, it } from 'vitest';
import { acquireMany, intercepted, keyOf, limiterOn, untilAsync, untilState } from './support.ts';

const DAY = 86_400_000;

// Releases run side by side on one Redis. If a change breaks a test here, it needs a new version.
describeWithRedis('format v1', () => {
  it('is written as documented', async () => {
    const admin = adminOf(await startRedis());
    const limiter = limiterOn(admin, { leaseTime: 60_000 });
    await limiter.setMax(2);
    await acquireMany(limiter, 2);
    acquireMany(limiter, 3).catch(() => {});
    await untilState(admin, 'waiting', 3);

    const keys = ['leases', 'processes', 'queue', 'state'].map(keyOf);
    expect((await admin.keys('*')).sort()).toEqual(keys);
    expect(keys[0]).toBe('x:limit:v1:{test}:leases');
    for (const key of keys) expect((await admin.pttl(key)) / DAY).toBeCloseTo(1);
    const [id, leaseEnd] = await admin.zrange(keyOf('leases'), '0', '-1', 'WITHSCORES');
    const redisNow = Number((await admin.time())[0]) * 1000;
    expect(Math.abs(Number(leaseEnd) - 60_000 - redisNow)).toBeLessThan(30_000);
    expect(await admin.zrange(keyOf('queue'), '0', '-1', 'WITHSCORES')).toEqual([id, '2']);
    expect(await admin.hgetall(keyOf('processes'))).toEqual({
      [id!]: expect.stringMatching(/^\d+ 2 0 3$/),
    });
    expect(await admin.hgetall(keyOf('state'))).toEqual({
      max: '2',
      maxSetAt: expect.stringMatching(/^\d{13}$/),
      maxFrom: id,
      processes: '1',
      active: '2',
      waiting: '3',
      turn: '2',
      missingUntil: expect.stringMatching(/^\d{13}$/),
      missingProcesses: '-1',
    });
  });

  it('is read as documented, unknown additions included', async () => {
    const admin = adminOf(await startRedis());
    const state = { max: 4, maxSetAt: 1, maxFrom: 'old', processes: 2, active: 5, waiting: 5 };
    await admin.hset(keyOf('state'), { ...state, turn: 9, addedLater: 'kept' });
    await admin.hset(keyOf('processes'), { old: '12 2 0 5 more', dead: '3 2 1 0' });
    await admin.zadd(keyOf('leases'), 9e12, 'old', 1, 'dead');
    await admin.zadd(keyOf('queue'), 9, 'old');
    const subscriber = admin.duplicate();
    const heard: string[] = [];
    subscriber.on('message', (channel) => heard.push(channel));
    await subscriber.subscribe(`${keyOf('state')}:old`);

    const limiter = limiterOn(admin, { max: 100 });
    expect(await limiter.tryAcquire()).toBeUndefined();
    expect(limiter).toMatchObject({ max: 4, active: 4, waiting: 3 });
    await until(() => heard.length > 0).finally(() => subscriber.disconnect());
    expect(await admin.hmget(keyOf('processes'), 'old', 'dead')).toEqual(['12 2 2 3', null]);
    expect(await admin.hget(keyOf('state'), 'addedLater')).toBe('kept');
  });

  it('ignores a call that is overtaken by a later one, and a repeat changes nothing', async () => {
    const admin = adminOf(await startRedis());
    await limiterOn(admin, {}).setMax(5);
    const calls: (() => Promise<unknown>)[] = [];
    const recording = intercepted(admin, (send) => {
      calls.push(send);
      return send();
    });
    const limiter = limiterOn(recording, {});
    const [permit] = await acquireMany(limiter, 3);
    const active = () => admin.hget(keyOf('state'), 'active');
    await calls[0]!();
    expect(await active()).toBe('3');
    permit!.release();
    await untilAsync(async () => (await active()) === '2');
    await calls[0]!();
    expect(await active()).toBe('2');
  });
});
