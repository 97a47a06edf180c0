import { TimeoutError } from '@x/core';
import { RedisLink, RedisScript } from '@x/core/internal/redis';
import { rejectionOf, turns, until, useFakeClock } from '@x/testing';
import {
  adminOf,
  describeWithRedis,
  redisLibraries,
  startRedis,
  startRedisCluster,
} from '@x/testing/redis';
import { EventEmitter } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const add = new RedisScript(`return {KEYS[1], redis.call('INCRBY', KEYS[2], ARGV[1])}`);
const addOne = (link: RedisLink) => link.run(add, ['a', 'b'], [1]);

function linkTo(client, options = {}) {
  const link = new RedisLink(client, 'test:v1', { key: 'k', commandTimeout: 20_000, ...options });
  onTestFinished(() => link.close());
  return link;
}

async function recover(link: RedisLink) {
  const retrying = setInterval(() => void addOne(link).catch(() => {}), 20);
  await until(() => !link.down).finally(() => clearInterval(retrying));
}

describeWithRedis('RedisLink', () => {
  describe.each(redisLibraries)('with $name', (library) => {
    it('names its keys, and survives a flushed script cache', async () => {
      const server = await startRedis();
      const link = linkTo(await library.connect(server), { prefix: 'app' });
      expect(await addOne(link)).toEqual(['app:test:v1:{k}:a', '1']);
      await adminOf(server).script('FLUSH');
      expect(await addOne(link)).toEqual(['app:test:v1:{k}:a', '2']);
    });

    it('reports a frozen server once, piles no calls up, and reports its recovery', async () => {
      const server = await startRedis();
      const [onOutage, onRecovery] = [vi.fn(), vi.fn()];
      const client = await library.connect(server);
      await addOne(linkTo(client));
      const link = linkTo(client, { commandTimeout: 300, onOutage, onRecovery });
      server.freeze();
      for (let i = 0; i < 20; i++) await expect(addOne(link)).rejects.toThrow(TimeoutError);
      server.thaw();
      await until(() => onOutage.mock.calls.length > 0);
      expect((await addOne(linkTo(client)))[1]).toBe('3');
      await recover(link);
      expect([onOutage.mock.calls.length, onRecovery.mock.calls.length]).toEqual([1, 1]);
    });

    it('outlives a killed server, though the client has no error listener', async () => {
      const server = await startRedis();
      const link = linkTo(await library.connect(server), { commandTimeout: 100 });
      await server.kill();
      await rejectionOf(addOne(link));
      expect(link.down).toBe(true);
      await server.restart();
      await recover(link);
    });
  });

  it('runs on every node of a cluster, with both libraries', async () => {
    const nodes = await startRedisCluster();
    for (const [index, library] of redisLibraries.entries()) {
      const client = await library.connectCluster(nodes);
      for (const key of 'abc')
        expect((await addOne(linkTo(client, { key })))[1]).toBe(`${index + 1}`);
    }
    expect(await Promise.all(nodes.map((node) => adminOf(node).dbsize()))).toEqual([1, 1, 1]);
  });
});

describe('RedisLink, after a blocked event loop', () => {
  it.each([
    { block: 300, latency: 40, outcome: 'answered' },
    { block: 0, latency: 40, outcome: 'TimeoutError' },
    { block: 60_000, latency: 600, outcome: 'TimeoutError' },
  ])('is $outcome if $block ms late and Redis takes $latency more', async (timing) => {
    useFakeClock();
    const evalsha = vi.fn(() => new Promise((done) => setTimeout(done, 500 + timing.latency, [])));
    const link = linkTo({ eval: evalsha, evalsha }, { commandTimeout: 500 });
    evalsha.mockResolvedValueOnce([]);
    await addOne(link);
    const call = addOne(link);
    const outcome = call.then(
      () => 'answered',
      (error) => error.name,
    );
    await until(() => evalsha.mock.calls.length > 1);
    // The clock runs on while no timer does.
    const clock = performance.now.bind(performance);
    const spy = vi.spyOn(performance, 'now').mockImplementation(() => clock() + timing.block);
    await vi.advanceTimersByTimeAsync(2000).finally(() => spy.mockRestore());
    expect(await outcome).toBe(timing.outcome);
  });
});

describe('RedisLink, with a commandTimeout of 500', () => {
  it.each([
    { name: 'three times that for the first answer', trips: [1490], fails: [false] },
    { name: 'no longer for it', trips: [1510], fails: [true] },
    { name: 'that long for a near Redis', trips: [0, 490, 0], fails: [false, false, false] },
    { name: 'a round trip more for a far one', trips: [600, 1090], fails: [false, false] },
    { name: 'longer after a late answer', trips: [0, 600, 600], fails: [false, true, false] },
    { name: 'three times that at most', trips: [0, 4000, 1510], fails: [false, true, true] },
    {
      name: 'as at first, five answers later',
      trips: [600, 0, 0, 0, 0, 0, 510],
      fails: [...Array(6).fill(false), true],
    },
  ])('waits $name', async ({ trips, fails }) => {
    useFakeClock();
    const evalsha = vi.fn();
    const link = linkTo({ eval: evalsha, evalsha }, { commandTimeout: 500 });
    const failures: boolean[] = [];
    for (const [index, trip] of trips.entries()) {
      evalsha.mockImplementation(() => new Promise((done) => setTimeout(done, trip, [])));
      const call = addOne(link).then(Array.isArray, () => false);
      await until(() => evalsha.mock.calls.length > index);
      await vi.advanceTimersByTimeAsync(Math.max(trip - 1, 0));
      await turns(2);
      await vi.advanceTimersByTimeAsync(1);
      failures.push(!(await call));
    }
    expect(failures).toEqual(fails);
  });
});

describe('RedisLink, before any call', () => {
  const idleClient = () => Object.assign(new EventEmitter(), { eval: vi.fn(), evalsha: vi.fn() });

  it('shares one error listener among links, and removes it with the last', () => {
    const client = idleClient();
    const links = Array.from({ length: 20 }, () => linkTo(client));
    for (const link of links) {
      expect(client.listenerCount('error')).toBe(1);
      link.close();
      link.close();
    }
    expect(client.listenerCount('error')).toBe(0);
  });

  it.each([
    { key: '' },
    { key: 'a{b}' },
    { prefix: 1 },
    { commandTimeout: -1 },
    { outagePolicy: 'x' },
  ])('refuses %o by name', (options) =>
    expect(() => linkTo(idleClient(), options)).toThrow(Object.keys(options)[0]),
  );

  it('refuses what is no client', () => {
    expect(() => linkTo('redis://localhost')).toThrow(
      /client must be a client of ioredis or redis/,
    );
  });
});
