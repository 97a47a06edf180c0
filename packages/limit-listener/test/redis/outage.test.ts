import { limitServer } from '@x/limit-listener';
import { TimeoutError } from '@x/limit-listener/redis';
import { isPending, listen, until } from '@x/testing';
import { adminOf, describeWithRedis, redisLibraries, startRedis } from '@x/testing/redis';
import { describe, expect, it } from 'vitest';
import { kindNamed } from '../support.ts';
import { acquireMany, intercepted, keyOf, limiterOn, untilAsync, untilState } from './support.ts';

const isDown = ({ events }: { events: unknown[] }): boolean => events.length % 2 === 1;

describeWithRedis('RedisLimiter in an outage', () => {
  describe.each(redisLibraries)('with $name', (library) => {
    async function start() {
      const server = await startRedis();
      const client = await library.connect(server);
      const join = (options = {}) => limiterOn(client, { commandTimeout: 300, ...options });
      return { server, client, admin: adminOf(server), join };
    }

    it('keeps each process to its share, and counts all open connections after', async () => {
      const { server, admin, join } = await start();
      const [limiter, other] = [join({ max: 4 }), join({ max: 4 })];
      const kind = kindNamed('net');
      const listener = await kind.create();
      using limit = limitServer(listener, { limiter });
      const port = await listen(listener);
      await other.acquire();
      const before = kind.connect(port);
      await before.ask();
      await until(() => limiter.active === 2);

      await server.kill();
      const during = kind.connect(port);
      await during.ask();
      const third = kind.connect(port).ask();
      await until(() => limit.waiting === 1);
      expect([isDown(limiter), limit.active]).toEqual([true, 2]);

      await server.restart();
      await Promise.all([third, before.ask(), during.ask()]);
      await untilState(admin, 'active', 4);
      await until(() => !isDown(limiter));
      expect(limiter.events.slice(-2)).toEqual([expect.any(Error), 'recovered']);
    });

    it('lets nobody new in under hold, until a slow Redis answers', async () => {
      const { server, join } = await start();
      const limiter = join({ max: 5, outagePolicy: 'hold' });
      await limiter.acquire();
      server.freeze();
      const held = limiter.acquire();
      expect(await limiter.tryAcquire()).toBeUndefined();
      await until(() => isDown(limiter));
      expect([await isPending(held), limiter.events.at(-1)]).toEqual([
        true,
        expect.any(TimeoutError),
      ]);
      server.thaw();
      await held;
      expect(limiter.active).toBe(2);
    });

    it('starts, changes its cap and closes without Redis', async () => {
      const { server, client, join } = await start();
      (client as unknown as NodeJS.EventEmitter).on('error', () => {});
      await server.kill();
      const limiter = join({ max: 10, fallbackMax: 2 });
      const [permit] = await acquireMany(limiter, 2);
      const next = limiter.acquire();
      expect(await limiter.tryAcquire()).toBeUndefined();
      permit!.release();
      (await next).release();
      await limiter.setMax(1);
      expect(await limiter.tryAcquire()).toBeUndefined();
      await limiter.close();
      expect(limiter.events).toHaveLength(1);
    });

    it('stores a cap that was set meanwhile once Redis is back', async () => {
      const { server, admin, join } = await start();
      const limiter = join();
      await limiter.setMax(3);
      await server.kill();
      await limiter.setMax(7);
      await server.restart();
      await untilState(admin, 'max', 7);
      const newcomer = join();
      await until(() => newcomer.max === 7);
      expect(limiter.max).toBe(7);
    });
  });

  it('has none, and keeps the cap, while Redis is out of memory', async () => {
    const admin = adminOf(await startRedis());
    await admin.config('SET', 'maxmemory', 1);
    await expect(admin.set('other', 'data')).rejects.toThrow(/^OOM/);
    const limiters = [0, 1, 2].map(() => limiterOn(admin, { max: 2 }));
    const [permit] = await Promise.all([limiters[0]!.acquire(), limiters[1]!.acquire()]);
    const third = limiters[2]!.acquire();
    await until(() => limiters[0]!.waiting === 1 || limiters.some(isDown));
    expect(await isPending(third)).toBe(true);
    permit.release();
    await third;
    expect(limiters.flatMap(({ events }) => events)).toEqual([]);
  });

  /** Two processes that hold one and two of four permits. The second can be kept from Redis. */
  async function startPair(leaseTime: number) {
    const server = await startRedis();
    const admin = adminOf(server);
    let open = Promise.resolve();
    const gated = intercepted(admin, (send) => open.then(send));
    const [prompt, late] = [limiterOn(admin, { leaseTime }), limiterOn(gated, { leaseTime })];
    await prompt.setMax(4);
    const latePermits = await acquireMany(late, 2);
    await prompt.acquire();
    let letIn!: () => void;
    open = new Promise((resolve) => (letIn = resolve));
    return { admin, prompt, latePermits, letIn };
  }

  it.each(['all', 'state', 'processes', 'leases'])(
    'keeps the cap, and the permits of a process that is not back yet, after losing %s',
    async (lost) => {
      const { admin, prompt, latePermits, letIn } = await startPair(60_000);
      await (lost === 'all' ? admin.flushall() : admin.del(keyOf(lost)));
      expect(await prompt.tryAcquire()).toBeDefined();
      expect([await prompt.tryAcquire(), prompt.max, prompt.active]).toEqual([undefined, 4, 4]);
      latePermits[0]!.release();
      letIn();
      await prompt.acquire();
      expect(await prompt.tryAcquire()).toBeUndefined();
    },
  );

  it('frees those permits if the process never comes back', async () => {
    const { admin, prompt } = await startPair(500);
    await admin.flushall();
    await acquireMany(prompt, 3);
    expect(prompt.active).toBe(4);
  });

  it("lets a survivor's set cap overrule a newcomer that reached the empty Redis first", async () => {
    const { admin, prompt, letIn } = await startPair(60_000);
    await prompt.close();
    await admin.flushall();
    const newcomer = limiterOn(admin, { max: 100 });
    await untilAsync(() => admin.exists(keyOf('state')));
    letIn();
    await until(() => newcomer.max === 4);
    expect(await admin.hget(keyOf('state'), 'max')).toBe('4');
  });
});
