import {
  collect,
  digestOf,
  listen,
  rejectionOf,
  seededBytes,
  trackTimers,
  until,
  useFakeClock,
} from '@x/testing';
import {
  adminOf,
  describeWithRedis,
  redisLibraries,
  startRedis,
  startRedisCluster,
} from '@x/testing/redis';
import { serverKinds } from '@x/testing/servers';
import { ClosedError, Throttle } from '@x/throttle';
import { throttleServer } from '@x/throttle/node';
import { RedisThrottle } from '@x/throttle/redis';
import type { EventEmitter } from 'node:events';
import { describe, expect, it } from 'vitest';
import { openThrottle, STEM } from './support.ts';
import { advance, Greedy, millisecondsOf } from '../support.ts';

describeWithRedis('RedisThrottle', () => {
  describe.each(redisLibraries)('with $name', (library) => {
    const connect = async () => {
      const server = await startRedis();
      return { server, client: await library.connect(server) };
    };

    it('holds throttles of one key to one limit, and loses no byte', async () => {
      const { client } = await connect();
      const bytes = seededBytes(10_000);
      const read = async () => digestOf(await collect(openThrottle(client).throttle.reader(bytes)));
      const start = performance.now();
      expect(await Promise.all([read(), read(), read()])).toEqual(Array(3).fill(digestOf(bytes)));
      expect(performance.now() - start).toBeGreaterThan(270);
    });

    it('passes a new rate to the others, and to one that starts later', async () => {
      const { client } = await connect();
      const [setter, idle] = [openThrottle(client).throttle, openThrottle(client).throttle];
      await idle.take(1);
      await setter.setRate({ bytesPerSecond: 5_000, burst: 50 });
      await until(() => idle.bytesPerSecond === 5_000);
      expect(idle.burst).toBe(50);
      setter.close();
      idle.close();
      const later = openThrottle(client, { bytesPerSecond: Infinity }).throttle;
      expect(await millisecondsOf(() => later.take(1_000))).toBeGreaterThan(170);
      expect(later.bytesPerSecond).toBe(5_000);
    });

    it('frees bytes that wait for a distant lease when the limit is lifted', async () => {
      const { client } = await connect();
      const waiting = openThrottle(client, { bytesPerSecond: 1 }).throttle;
      const taken = waiting.take(1e9);
      await until(() => waiting.bytesPassed > 0);
      await openThrottle(client).throttle.setRate({ bytesPerSecond: Infinity });
      await taken;
      expect([waiting.bytesPerSecond, waiting.burst]).toEqual([Infinity, Infinity]);
    });

    it('survives a flushed script cache', async () => {
      const { client, server } = await connect();
      const { throttle, reports } = openThrottle(client);
      await throttle.take(1_000);
      await adminOf(server).script('FLUSH');
      await throttle.take(10_000);
      expect(reports).toEqual([]);
    });

    it('rejects what waits when it closes, and leaves no timer or listener', async () => {
      const { client } = await connect();
      const timersSet = trackTimers();
      const { throttle } = openThrottle(client, { bytesPerSecond: 10 });
      const stream = new Greedy(throttle);
      await until(() => stream.bytes > 0);
      throttle[Symbol.dispose]();
      expect(await stream.ended).toBeInstanceOf(ClosedError);
      expect(await rejectionOf(throttle.take(1))).toBeInstanceOf(ClosedError);
      expect(() => throttle.setRate({ bytesPerSecond: 1 })).toThrow(ClosedError);
      // node-redis leaves timers of its own.
      if (library.name === 'ioredis') await until(() => timersSet() === 0);
      expect((client as unknown as EventEmitter).listenerCount('error')).toBe(0);
    });
  });

  it('works on a cluster of three nodes, with either client', async () => {
    const nodes = await startRedisCluster();
    const clients = await Promise.all(redisLibraries.map((each) => each.connectCluster(nodes)));
    // These hash to one node each.
    const uses = ['a', 'b', 'c'].map(async (key) => {
      const [first, second] = clients.map((client) => openThrottle(client, { key }));
      await first!.throttle.setRate({ bytesPerSecond: 20_000 });
      const both = () => Promise.all([first!.throttle.take(2_000), second!.throttle.take(2_000)]);
      expect(await millisecondsOf(both)).toBeGreaterThan(170);
      expect([...first!.reports, ...second!.reports]).toEqual([]);
    });
    await Promise.all(uses);
    for (const node of nodes) expect(await adminOf(node).keys('*:rate')).toHaveLength(1);
  });

  const connect = async () => redisLibraries[0]!.connect(await startRedis());

  it('is the parent of local throttles, which split its leases by weight', async () => {
    const parent = openThrottle(await connect(), { bytesPerSecond: 1_000_000 }).throttle;
    const [light, heavy] = [1, 3].map((weight) => new Greedy(new Throttle({ parent, weight })));
    await until(() => parent.bytesPassed > 400_000);
    expect(heavy!.bytes / light!.bytes).toBeGreaterThan(2.5);
    expect(heavy!.bytes / light!.bytes).toBeLessThan(3.5);
  });

  it('hears of a new rate within a second, even when idle', async () => {
    const client = await connect();
    useFakeClock();
    const [idle, setter] = [openThrottle(client).throttle, openThrottle(client).throttle];
    await idle.setRate({ bytesPerSecond: 1 });
    await setter.setRate({ bytesPerSecond: 2 });
    expect(idle.bytesPerSecond).toBe(1);
    await advance(900);
    await until(() => idle.bytesPerSecond === 2);
  });

  it('is the child of a local throttle', async () => {
    const parent = new Throttle({ bytesPerSecond: 10_000 });
    const { throttle } = openThrottle(await connect(), { parent });
    expect(await millisecondsOf(() => throttle.take(1_200))).toBeGreaterThan(95);
    expect(parent.bytesPassed).toBe(1_200);
  });

  it.each(serverKinds)('limits a server of kind $name', async (kind) => {
    const { throttle } = openThrottle(await connect(), { bytesPerSecond: 400_000 });
    const server = await kind.create();
    throttleServer(server, { read: throttle, write: throttle });
    const upload = seededBytes(25_000);
    const answer = kind.connect(await listen(server)).ask({ upload, download: upload.length });
    expect(await millisecondsOf(() => answer)).toBeGreaterThan(90);
    expect((await answer).uploaded).toBe(digestOf((await answer).body));
  });

  it('keeps other keys and prefixes apart', async () => {
    const client = await connect();
    await openThrottle(client).throttle.setRate({ bytesPerSecond: 1 });
    for (const options of [{ key: 'other' }, { prefix: 'other' }]) {
      const { throttle } = openThrottle(client, options);
      await throttle.take(1_000);
      expect(throttle.bytesPerSecond).toBe(100_000);
    }
  });

  it('stores the last of several changes, also if it closes right after', async () => {
    const server = await startRedis();
    const { throttle } = openThrottle(await redisLibraries[0]!.connect(server));
    const first = throttle.setRate({ bytesPerSecond: 10 });
    await Promise.resolve();
    const second = throttle.setRate({ bytesPerSecond: 20 });
    throttle.close();
    await Promise.all([first, second]);
    expect(await adminOf(server).hget(`${STEM}rate`, 'bytesPerSecond')).toBe('20');
  });

  it('refuses bad arguments, and keeps its limits', async () => {
    const client = await connect();
    const options = { key: 'test', bytesPerSecond: 100 };
    expect(() => new RedisThrottle({} as never, options)).toThrow(/client must/);
    expect(() => new RedisThrottle(client, { ...options, key: '' })).toThrow(/key must/);
    expect(() => new RedisThrottle(client, { ...options, fallbackRate: 0 })).toThrow(
      /fallbackRate/,
    );
    const { throttle } = openThrottle(client, { maxBurstRatio: 1 });
    expect(() => throttle.setRate({ bytesPerSecond: 0 })).toThrow(RangeError);
    expect(() => throttle.setRate({ bytesPerSecond: 5, burst: 6 })).toThrow(/maxBurstRatio/);
    expect(() => throttle.setRate({ bytesPerSecond: 5 }, { timeout: -1 })).toThrow(/timeout/);
    expect([throttle.bytesPerSecond, throttle.burst]).toEqual([100_000, 2_000]);
  });
});
