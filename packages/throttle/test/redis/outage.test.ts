import { collect, digestOf, isPending, listen, seededBytes, until } from '@x/testing';
import {
  adminOf,
  describeWithRedis,
  redisLibraries,
  type RedisServer,
  startRedis,
} from '@x/testing/redis';
import { serverKinds } from '@x/testing/servers';
import { throttleServer } from '@x/throttle/node';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { millisecondsOf } from '../support.ts';
import { openThrottle, STEM } from './support.ts';

const outages = [
  { name: 'down', begin: (s: RedisServer) => s.kill(), end: (s: RedisServer) => s.restart() },
  {
    name: 'frozen',
    begin: async (s: RedisServer) => s.freeze(),
    end: async (s: RedisServer) => s.thaw(),
  },
];

const IMPATIENT = { commandTimeout: 200 };

describeWithRedis('RedisThrottle in an outage', () => {
  describe.each(redisLibraries)('with $name', (library) => {
    async function setUp(options: Parameters<typeof openThrottle>[1] = {}) {
      const server = await startRedis();
      const client = await library.connect(server);
      const { throttle, reports } = openThrottle(client, { ...IMPATIENT, ...options });
      const admin = adminOf(server);
      await throttle.take(1);
      const isDown = () => reports.at(-1) instanceof Error;
      return { server, client, admin, throttle, reports, isDown };
    }

    it.each(outages)('falls back while Redis is $name, says so, and recovers', async (outage) => {
      const { server, admin, throttle, reports, isDown } = await setUp({ fallbackRate: 10_000 });
      await outage.begin(server);
      await until(isDown);
      const bytes = seededBytes(2_200);
      const reading = collect(throttle.reader(bytes));
      expect(await millisecondsOf(() => reading)).toBeGreaterThan(180);
      expect([digestOf(await reading), throttle.bytesPerSecond]).toEqual([
        digestOf(bytes),
        100_000,
      ]);
      await outage.end(server);
      await until(() => reports.at(-1) === 'recovered');
      await admin.del(`${STEM}leases`);
      await throttle.take(5_000);
      expect(await admin.exists(`${STEM}leases`)).toBe(1);
    });

    it('holds bytes, and keeps the connection, until Redis is back', async () => {
      const { server, throttle, isDown } = await setUp({ outagePolicy: 'hold' });
      const kind = serverKinds.find(({ name }) => name === 'http')!;
      const web = await kind.create();
      throttleServer(web, { write: throttle });
      const answer = kind.connect(await listen(web)).ask({ download: 60_000 });
      await until(() => throttle.bytesPassed > 1);
      await server.kill();
      await until(isDown);
      const passed = throttle.bytesPassed;
      await delay(150);
      expect([throttle.bytesPassed, await isPending(answer)]).toEqual([passed, true]);
      await server.restart();
      expect(digestOf((await answer).body)).toBe(digestOf(seededBytes(60_000)));
    });

    it('puts a set rate back when Redis restarts empty', async () => {
      const { server, client, throttle } = await setUp();
      await throttle.setRate({ bytesPerSecond: 777 });
      await server.restart();
      const newcomer = openThrottle(client).throttle;
      await until(() => newcomer.bytesPerSecond === 777);
      expect(throttle.bytesPerSecond).toBe(777);
    });

    it('applies a rate that is set meanwhile, and stores it afterwards', async () => {
      const { server, client, throttle, isDown } = await setUp();
      await server.kill();
      await until(isDown);
      await throttle.setRate({ bytesPerSecond: 1e9 });
      await throttle.take(1e7);
      await server.restart();
      const other = openThrottle(client).throttle;
      await until(() => other.bytesPerSecond === 1e9);
      expect(other.burst).toBe(2e7);
    });

    it('starts while Redis is down', async () => {
      const { server, client } = await setUp();
      await server.kill();
      const { throttle, reports } = openThrottle(client, IMPATIENT);
      await throttle.take(5_000);
      expect(reports).toEqual([expect.any(Error)]);
    });
  });

  it('has none, and keeps the limit, while Redis is out of memory', async () => {
    const admin = adminOf(await startRedis());
    await admin.config('SET', 'maxmemory', 1);
    await expect(admin.set('other', 'data')).rejects.toThrow(/^OOM/);
    const all = [0, 1, 2].map(() => openThrottle(admin));
    const takeAll = () => Promise.all(all.map(({ throttle }) => throttle.take(10_000)));
    expect(await millisecondsOf(takeAll)).toBeGreaterThan(270);
    expect(all.flatMap(({ reports }) => reports)).toEqual([]);
  });

  it('falls back by default to an equal part among the processes last seen', async () => {
    const server = await startRedis();
    const client = await redisLibraries[0]!.connect(server);
    await adminOf(server).zadd(
      `${STEM}processes`,
      ...['a', 'b', 'c'].flatMap((id) => [2 ** 53, id]),
    );
    const { throttle, reports } = openThrottle(client, { commandTimeout: 1_000 });
    await throttle.setRate({ bytesPerSecond: 40_000 });
    await server.kill();
    await until(() => reports.length > 0);
    expect(await millisecondsOf(() => throttle.take(3_200))).toBeGreaterThan(290);
  });
});
