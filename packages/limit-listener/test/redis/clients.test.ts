import { RedisLimiter } from '@x/limit-listener/redis';
import { until, useFakeClock } from '@x/testing';
import { adminOf, describeWithRedis, eventually, startRedis } from '@x/testing/redis';
import { clientReleases, releaseNamed } from '@x/testing/redis-matrix';
import { describe, expect, it, vi } from 'vitest';
import { type Admin, limiterOn, untilState } from './support.ts';

const untilChannels = (admin: Admin, count: number) =>
  eventually(async () => expect(await admin.pubsub('CHANNELS')).toHaveLength(count));

const untilRefused = (admin: Admin) =>
  eventually(async () => expect(await admin.info('errorstats')).toContain('NOPERM'));

const clients = [
  ...clientReleases,
  {
    name: 'node-redis 4 in legacyMode',
    connect: (server) => releaseNamed('node-redis 4').connect(server, { legacyMode: true }),
  },
];

describeWithRedis('RedisLimiter', () => {
  describe.each(clients)('with $name', ({ name, connect }) => {
    /** One process holds the only permit, and another listens for it. */
    async function start() {
      const server = await startRedis();
      const [admin, client] = [adminOf(server), await connect(server)];
      const permit = await limiterOn(admin, { leaseTime: 1e6 }).acquire();
      const waiter = limiterOn(client, { leaseTime: 1e6 });
      const next = waiter.acquire();
      await untilState(admin, 'waiting', 1);
      await untilChannels(admin, 1);
      return { admin, permit, waiter, next };
    }

    it('shares the cap, is woken by a message, and closes its own connection', async () => {
      // With the clock stopped there are no renewals to bring the news.
      useFakeClock();
      const { admin, permit, waiter, next } = await start();
      permit.release();
      await next;
      expect([await waiter.tryAcquire(), waiter.events]).toEqual([undefined, []]);
      await waiter.close();
      await eventually(async () => expect(await admin.info()).toMatch(/connected_clients:2\b/));
    });

    it('polls when its channels are revoked while a caller waits', async () => {
      const { admin, permit, waiter, next } = await start();
      await admin.call('ACL', 'SETUSER', 'default', 'resetchannels');
      await untilChannels(admin, 0);
      // It reconnects unasked, and tries again.
      if (name.startsWith('ioredis')) await untilRefused(admin);
      permit.release();
      await next;
      expect(waiter.events).toEqual([]);
    });
  });

  it('listens again after a subscription was refused, while callers still wait', async () => {
    const admin = adminOf(await startRedis());
    await admin.call('ACL', 'SETUSER', 'default', 'resetchannels');
    useFakeClock();
    const limiter = limiterOn(admin, { max: 0 });
    limiter.acquire().catch(() => {});
    await untilRefused(admin);
    await admin.call('ACL', 'SETUSER', 'default', 'allchannels');
    await eventually(async () => {
      await vi.advanceTimersByTimeAsync(250);
      expect(await admin.pubsub('CHANNELS')).toHaveLength(1);
    });
  });

  it.each(['node-redis 5', 'node-redis 6'])('refuses the legacy() of %s', async (name) => {
    const client = await releaseNamed(name).connect(await startRedis());
    expect(() => new RedisLimiter(client.legacy(), { key: 'test', max: 1 })).toThrow(
      /^client must .* legacy\(\)/,
    );
  });

  it('names the cause when a client gives no replies', async () => {
    const limiter = limiterOn({ eval() {}, evalsha() {} } as never, {});
    await until(() => limiter.events.length > 0);
    expect(String(limiter.events[0])).toMatch(/^TypeError: The client's reply must be/);
  });
});
