import { AbortError, ClosedError, RedisLimiter, TimeoutError } from '@x/limit-listener/redis';
import { rejectionOf, until, useFakeClock } from '@x/testing';
import { adminOf, describeWithRedis, redisLibraries, startRedis } from '@x/testing/redis';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  acquireMany,
  intercepted,
  limiterOn,
  scriptCalls,
  untilAsync,
  untilState,
} from './support.ts';

async function start(library = redisLibraries[0]!) {
  const server = await startRedis();
  const client = await library.connect(server);
  return { client, admin: adminOf(server), join: (options = {}) => limiterOn(client, options) };
}

describeWithRedis('RedisLimiter', () => {
  describe.each(redisLibraries)('with $name', (library) => {
    it('is woken by a message, on a connection that it keeps only while it waits', async () => {
      const { join, admin } = await start(library);
      // With the clock stopped there are no renewals to bring the news.
      useFakeClock();
      const [holder, waiter] = [join(), join()];
      let permit = await holder.acquire();
      const channels = async () => (await admin.pubsub('CHANNELS')).length;
      for (let round = 0; round < 3; round++) {
        const next = waiter.acquire();
        await untilState(admin, 'waiting', 1);
        await untilAsync(async () => (await channels()) === 1);
        permit.release();
        (await next).release();
        await untilState(admin, 'active', 0);
        permit = (await holder.tryAcquire())!;
      }
      expect(await channels()).toBe(1);
      await vi.advanceTimersByTimeAsync(2000);
      await waiter.tryAcquire();
      await untilAsync(async () => (await channels()) === 0);
    });

    it('rejects its callers at close, gives all back and leaves nothing', async () => {
      const { join, admin, client } = await start(library);
      const limiter = join();
      const held = await limiter.acquire();
      const waiter = rejectionOf(limiter.acquire());
      await untilAsync(async () => (await admin.pubsub('CHANNELS')).length === 1);
      await Promise.all([limiter.close('done'), limiter[Symbol.asyncDispose]()]);
      held.release();
      const later = [limiter.acquire(), limiter.tryAcquire()].map(rejectionOf);
      for (const error of await Promise.all([waiter, ...later])) {
        expect(error).toBeInstanceOf(ClosedError);
        expect(error).toMatchObject({ cause: 'done' });
      }
      expect(() => limiter.setMax(1)).toThrow(ClosedError);
      expect(await admin.keys('*')).toEqual(['x:limit:v1:{test}:state']);
      expect((client as unknown as NodeJS.EventEmitter).listenerCount('error')).toBe(0);
      await untilAsync(async () => /connected_clients:2\b/.test(await admin.info('clients')));
      expect(await join().tryAcquire()).toBeDefined();
    });

    it('survives a flushed script cache', async () => {
      const { join, admin } = await start(library);
      const limiter = join({ max: 2 });
      await limiter.acquire();
      await admin.script('FLUSH');
      await limiter.acquire();
      expect(limiter.events).toEqual([]);
    });
  });

  it('serves each process in order, and the processes in turn', async () => {
    const { join, admin } = await start();
    const [owner, many, few] = [join(), join(), join()];
    const first = await owner.acquire();
    const served: string[] = [];
    const queue = (limiter: RedisLimiter, names: string[]) =>
      names.map(async (name) => {
        using _permit = await limiter.acquire();
        served.push(name);
      });
    const all = queue(many, ['a1', 'a2', 'a3', 'a4', 'a5']);
    await untilState(admin, 'waiting', 5);
    all.push(...queue(few, ['b1', 'b2']));
    await untilState(admin, 'waiting', 7);
    first.release();
    await Promise.all(all);
    expect(served).toEqual(['a1', 'b1', 'a2', 'b2', 'a3', 'a4', 'a5']);
  });

  it('shares a raised cap out evenly', async () => {
    const { join, admin } = await start();
    const counts = [0, 0, 0];
    for (const index of counts.keys()) {
      const limiter = join({ max: 0 });
      for (let count = 0; count < 50; count++) {
        limiter.acquire().then(
          () => counts[index]!++,
          () => {},
        );
      }
    }
    await untilState(admin, 'waiting', 150);
    await join().setMax(30);
    await until(() => counts[0]! + counts[1]! + counts[2]! === 30);
    expect(counts).toEqual([10, 10, 10]);
  });

  it('makes a few calls a second, however many wait', async () => {
    const { join, admin } = await start();
    const limiter = join({ max: 0 });
    const startedAt = performance.now();
    for (let count = 0; count < 200; count++) {
      limiter.acquire().catch(() => {});
      await Promise.all([limiter.tryAcquire(), setTimeout(1)]);
      if (count === 0) await untilState(admin, 'waiting', 1);
    }
    await untilState(admin, 'waiting', 200);
    expect(await scriptCalls(admin)).toBeLessThan(6 + (performance.now() - startedAt) / 250);
  });

  it('is still served where Redis forbids publishing', async () => {
    const { join, admin } = await start();
    await admin.call('ACL', 'SETUSER', 'default', 'resetchannels');
    const [first, second] = [join(), join()];
    const permit = await first.acquire();
    const next = second.acquire();
    await untilState(admin, 'waiting', 1);
    permit.release();
    await next;
    expect([first.events, second.events]).toEqual([[], []]);
  });

  it('is woken through an ioredis with a key prefix, lazy connect and no offline queue', async () => {
    const { admin } = await start();
    const options = { keyPrefix: 'app:', lazyConnect: true, enableOfflineQueue: false };
    const client = admin.duplicate(options);
    onTestFinished(() => client.disconnect());
    await client.connect();
    useFakeClock();
    const waited = limiterOn(client, { max: 0 }).acquire();
    await untilAsync(async () => (await admin.pubsub('CHANNELS')).length === 1);
    await limiterOn(client, {}).setMax(1);
    await waited;
    expect(await admin.hget('app:x:limit:v1:{test}:state', 'active')).toBe('1');
  });

  it('takes no permit for a cancelled call, even if the grant was on its way', async () => {
    const { join, admin } = await start();
    await join().setMax(2);
    const controller = new AbortController();
    const limiter = limiterOn(
      intercepted(admin, (send) => send().finally(() => controller.abort())),
      {},
    );
    const calls = [limiter.tryAcquire(controller), limiter.acquire(controller)].map(rejectionOf);
    expect(await Promise.all(calls)).toEqual([expect.any(AbortError), expect.any(AbortError)]);
    await untilState(admin, 'active', 0);
    await acquireMany(join(), 2);
    await expect(limiter.acquire({ timeout: 20 })).rejects.toThrow(TimeoutError);
    await untilState(admin, 'waiting', 0);
  });

  it('keeps a permit for many times the lease while its holder lives', async () => {
    const { join, admin } = await start();
    await join({ leaseTime: 100 }).acquire();
    const leaseEnd = async () =>
      Number((await admin.zrange('x:limit:v1:{test}:leases', '0', '0', 'WITHSCORES'))[1]);
    const first = await leaseEnd();
    await untilAsync(async () => (await leaseEnd()) > first + 300);
    expect(await admin.hget('x:limit:v1:{test}:state', 'active')).toBe('1');
  });

  it('keeps limits of other keys and prefixes apart', async () => {
    const { join } = await start();
    for (const options of [{}, { key: 'other' }, { prefix: 'app' }]) {
      expect(await join(options).tryAcquire()).toBeDefined();
    }
  });
});

describe('new RedisLimiter', () => {
  const client = { eval() {}, evalsha: async () => [] };

  it.each([
    [undefined, /^options must/],
    [{ key: 'a' }, /^max must/],
    [{ max: 1 }, /^key must/],
    [{ key: 'a', max: 1, leaseTime: 99 }, /^leaseTime must/],
    [{ key: 'a', max: 1, leaseTime: Infinity }, /^leaseTime must/],
    [{ key: 'a', max: 1, fallbackMax: -1 }, /^fallbackMax must/],
  ])('refuses %j', (options, message) => {
    expect(() => new RedisLimiter(client, options as never)).toThrow(message);
  });

  it('refuses what is no client', () => {
    expect(() => new RedisLimiter('redis://' as never, { key: 'a', max: 1 })).toThrow(/^client/);
  });
});
