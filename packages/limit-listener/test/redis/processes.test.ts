import { until } from '@x/testing';
import {
  adminOf,
  describeWithRedis,
  redisLibraries,
  startRedis,
  startRedisCluster,
} from '@x/testing/redis';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { acquireMany, intercepted, keyOf, limiterOn, untilAsync, untilState } from './support.ts';

async function startWorker(options: object) {
  const child = fork(new URL('worker.js', import.meta.url), [JSON.stringify(options)]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child, 'message');
  const ask = async (command: string, count?: number): Promise<unknown> => {
    child.send([command, count]);
    return (await once(child, 'message'))[0][0];
  };
  const kill = async (): Promise<void> => {
    child.kill('SIGKILL');
    await once(child, 'exit');
  };
  return { child, ask, kill };
}

describeWithRedis('RedisLimiter in real processes', () => {
  it('never exceeds the cap, whatever their clients and clocks', async () => {
    const { port } = await startRedis();
    const workers = await Promise.all([
      startWorker({ port, max: 5, library: 'ioredis', clockSkew: 86_400_000 }),
      startWorker({ port, max: 5, library: 'node-redis', clockSkew: -86_400_000 }),
      startWorker({ port, max: 5, library: 'ioredis' }),
    ]);
    const peaks = await Promise.all(workers.map(({ ask }) => ask('work', 150)));
    expect(Math.max(...(peaks as number[]))).toBe(5);

    const exits = workers.map(({ child }) => once(child, 'exit'));
    for (const { child } of workers) child.send(['quit']);
    expect((await Promise.all(exits)).map(([code]) => code)).toEqual([0, 0, 0]);
  });

  it('gets the permits of a killed process back when its lease ends', async () => {
    const server = await startRedis();
    const admin = adminOf(server);
    const options = { port: server.port, max: 2, leaseTime: 1000, library: 'node-redis' };
    const { ask, kill } = await startWorker(options);
    await ask('acquire', 2);
    await kill();
    const [, leaseEnd] = await admin.zrange(keyOf('leases'), '0', '0', 'WITHSCORES');
    const redisNow = async () => {
      const [seconds, micros] = (await admin.time()).map(Number);
      return seconds! * 1000 + micros! / 1000;
    };
    expect(Number(leaseEnd) - (await redisNow())).toBeLessThanOrEqual(1000);
    await acquireMany(limiterOn(admin, { max: 2 }), 2);
    expect(await redisNow()).toBeGreaterThanOrEqual(Number(leaseEnd));
  });

  it('does not let a process that died in the queue soak up the free permits', async () => {
    const server = await startRedis();
    const admin = adminOf(server);
    const limiter = limiterOn(admin, { max: 2 });
    let permits = await acquireMany(limiter, 2);
    const options = { port: server.port, max: 2, leaseTime: 600_000, library: 'ioredis' };
    const { child, kill } = await startWorker(options);
    child.send(['acquire', 100]);
    await untilState(admin, 'waiting', 100);
    await kill();
    for (let round = 0; round < 10; round++) {
      const next = acquireMany(limiter, 1);
      for (const permit of permits) permit.release();
      permits = await next;
    }
    expect(await admin.hget(keyOf('state'), 'waiting')).toBe('99');
  });

  it("cannot free another's permits after being stopped for longer than its lease", async () => {
    const server = await startRedis();
    const admin = adminOf(server);
    const options = { port: server.port, max: 2, leaseTime: 200, library: 'ioredis' };
    const { child, ask } = await startWorker(options);
    await ask('acquire', 2);
    const successor = limiterOn(admin, { max: 2, leaseTime: 60_000 });
    await successor.tryAcquire().then((permit) => permit?.release());
    child.kill('SIGSTOP');
    await acquireMany(successor, 2);
    child.kill('SIGCONT');
    await untilState(admin, 'active', 4);
    expect(await ask('release')).toBe(false);
    expect([await successor.tryAcquire(), successor.active]).toEqual([undefined, 2]);
  });

  it('does not use a grant that reaches it after its lease has ended', async () => {
    const admin = adminOf(await startRedis());
    const other = limiterOn(admin, {});
    await other.setMax(1);
    let taken: Promise<unknown> | undefined;
    const stalling = intercepted(admin, (send) =>
      send().finally(() => (taken ??= other.acquire())),
    );
    expect(await limiterOn(stalling, { leaseTime: 100 }).tryAcquire()).toBeUndefined();
  });

  it('works on a three-node cluster, with both clients', async () => {
    const nodes = await startRedisCluster();
    const admins = nodes.map(adminOf);
    const clients = await Promise.all(redisLibraries.map((each) => each.connectCluster(nodes)));
    for (const key of ['a', 'b', 'c']) {
      const limiters = clients.map((client) => limiterOn(client, { key }));
      let permit = await limiters[0]!.acquire();
      for (const limiter of limiters.toReversed()) {
        const next = limiter.acquire();
        await until(() => limiter.waiting === 1);
        expect(await limiter.tryAcquire()).toBeUndefined();
        permit.release();
        permit = await next;
      }
      const listening = async () =>
        (await Promise.all(admins.map((admin) => admin.pubsub('CHANNELS')))).flat().length;
      for (const limiter of limiters) limiter.acquire().catch(() => {});
      await untilAsync(async () => (await listening()) === 2);
      await Promise.all(limiters.map((limiter) => limiter.close()));
      await untilAsync(async () => (await listening()) === 0);
      expect(limiters.flatMap(({ events }) => events)).toEqual([]);
    }
    expect(await Promise.all(admins.map((admin) => admin.dbsize()))).toEqual([1, 1, 1]);
  });
});
