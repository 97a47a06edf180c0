import { limitServer } from '@x/limit-listener';
import { AbortError, ClosedError, ClusterLimiter, TimeoutError } from '@x/limit-listener/cluster';
import { isPending, listen, rejectionOf, trackTimers, until, useFakeClock } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { describeEachStore } from '@x/testing/stores';
import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, it, onTestFinished } from 'vitest';
import { acquireMany, limiterOn } from '../redis/support.ts';

describeEachStore('A shared cap', (store) => {
  async function start() {
    const { client, key } = await store.open();
    function join(options = {}) {
      if (client) return limiterOn(client, options);
      const limiter = new ClusterLimiter({ key, max: 1, ...options });
      onTestFinished(() => limiter.close());
      return limiter;
    }
    return { join };
  }

  it('hands a freed permit to another process, once', async () => {
    const { join } = await start();
    const [first, second] = [join({ max: 2 }), join({ max: 2 })];
    const [permit] = await acquireMany(first, 2);
    expect(await second.tryAcquire()).toBeUndefined();
    const next = second.acquire();
    await until(() => first.waiting === 1);
    expect([await isPending(next), first.active, second.active]).toEqual([true, 2, 2]);
    permit!.release();
    permit!.release();
    await next;
    expect(await second.tryAcquire()).toBeUndefined();
  });

  it('wakes a waiter with no timer, and in its own async context', async () => {
    const { join } = await start();
    useFakeClock();
    const storage = new AsyncLocalStorage();
    const [holder, waiter] = [join(), join()];
    const permit = await holder.acquire();
    const next = storage.run('waiter', () => waiter.acquire().then(() => storage.getStore()));
    storage.run('holder', permit.release);
    expect(await next).toBe('waiter');
  });

  it('takes no permit for a cancelled call', async () => {
    const { join } = await start();
    const [limiter, other] = [join(), join()];
    const controller = new AbortController();
    const calls = [limiter.tryAcquire(controller), limiter.acquire(controller)].map(rejectionOf);
    controller.abort();
    expect(await Promise.all(calls)).toEqual([expect.any(AbortError), expect.any(AbortError)]);
    await other.acquire();
    await expect(limiter.acquire({ timeout: 20 })).rejects.toThrow(TimeoutError);
    await until(() => other.waiting + limiter.waiting === 0);
  });

  it('rejects its callers at close, and gives back the permits still held', async () => {
    const { join } = await start();
    const [limiter, other] = [join(), join()];
    await limiter.acquire();
    const waiter = rejectionOf(limiter.acquire());
    await limiter.close('done');
    expect(await waiter).toEqual(expect.any(ClosedError));
    expect(await other.tryAcquire()).toBeDefined();
  });

  it('serves a waiter in the call that raises the cap, also as the first call', async () => {
    const { join } = await start();
    const limiter = join({ max: 0 });
    await Promise.all([acquireMany(limiter, 2), limiter.setMax(2)]);
    expect([limiter.active, limiter.waiting]).toEqual([2, 0]);
  });

  it('stores the last of several caps, also if it closes right after', async () => {
    const { join } = await start();
    const limiter = join();
    await Promise.all([limiter.setMax(2), limiter.setMax(3), limiter.close()]);
    const later = join();
    await later.acquire();
    expect(later.max).toBe(3);
  });

  it('lets a try have a free permit, though an acquire is on its way', async () => {
    const limiter = (await start()).join({ max: 2 });
    const [, permit] = await Promise.all([limiter.acquire(), limiter.tryAcquire()]);
    expect(permit).toBeDefined();
  });

  it('keeps other keys apart', async () => {
    const { join } = await start();
    await join().acquire();
    expect(await join({ key: 'other' }).tryAcquire()).toBeDefined();
  });

  it('tells every process of a new cap, which outlives them all', async () => {
    const { join } = await start();
    const [first, idle] = [join({ max: 2 }), join({ max: 2 })];
    await acquireMany(first, 2);
    await first.setMax(1);
    await until(() => idle.max === 1);
    expect(idle.active).toBe(2);
    await idle.setMax(Infinity);
    await Promise.all([first.close(), idle.close()]);
    const restarted = join({ max: 2 });
    await acquireMany(restarted, 100);
    expect(restarted.max).toBe(Infinity);
  });

  it("follows one constructor's cap while none was set, for as long as it lives", async () => {
    const { join } = await start();
    const old = join({ max: 1 });
    await old.acquire();
    const deployed = join({ max: 5 });
    expect([await deployed.tryAcquire(), deployed.max]).toEqual([undefined, 1]);
    await old.close();
    await acquireMany(deployed, 5);
    expect(deployed.max).toBe(5);
  });

  it('leaves no timer after close', async () => {
    const { join } = await start();
    const timers = trackTimers();
    const limiter = join();
    await limiter.acquire();
    await limiter.close();
    expect(timers()).toBe(0);
  });

  it.each(serverKinds)('caps $name servers together, and has the idle yield', async (kind) => {
    const { join } = await start();
    const [one, other] = [await kind.create(), await kind.create()];
    using _limit = limitServer(one, { limiter: join() });
    using limit = limitServer(other, { limiter: join() });
    const first = kind.connect(await listen(Object.assign(one, { keepAliveTimeout: 0 })));
    await first.ask();
    const answer = kind.connect(await listen(other)).ask({ download: 7 });
    await until(() => limit.waiting + limit.admitted === 1);
    if (!kind.protocol.startsWith('http')) first.close();
    await first.closed;
    expect(await answer).toMatchObject({ remoteAddress: '127.0.0.1', body: { length: 7 } });
    expect(limit.timeWaited).toBeGreaterThan(0);
  });

  it('serves a draining server from the slot of another, and is left with none', async () => {
    const { join } = await start();
    const kind = serverKinds.find(({ name }) => name === 'http')!;
    const [server, other] = [await kind.create(), join({ max: 1 })];
    const permit = await other.acquire();
    using limit = limitServer(server, { limiter: join({ max: 1 }) });
    const port = await listen(server);
    const answers = [1, 2].map((download) => kind.connect(port).ask({ download }));
    await until(() => limit.waiting === 2);
    const drained = limit.drain();
    server.close();
    permit.release();
    await drained;
    expect((await Promise.all(answers)).map(({ body }) => body.length)).toEqual([1, 2]);
    await other.acquire({ timeout: 2000 });
  });
});
