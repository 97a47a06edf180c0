import { collect, digestOf, rejectionOf, seededBytes, trackTimers, until } from '@x/testing';
import {
  adminOf,
  describeWithRedis,
  redisLibraries,
  startRedis,
  startRedisCluster,
} from '@x/testing/redis';
import { ClosedError } from '@x/throttle';
import { RedisThrottle } from '@x/throttle/redis';
import type { EventEmitter } from 'node:events';
import { describe, expect, it } from 'vitest';
import { openThrottle } from './support.ts';
import { Greedy, millisecondsOf } from '../support.ts';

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

  it('keeps other keys and prefixes apart', async () => {
    const client = await connect();
    await openThrottle(client).throttle.setRate({ bytesPerSecond: 1 });
    for (const options of [{ key: 'other' }, { prefix: 'other' }]) {
      const { throttle } = openThrottle(client, options);
      await throttle.take(1_000);
      expect(throttle.bytesPerSecond).toBe(100_000);
    }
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
