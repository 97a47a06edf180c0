import { ClosedError, ClusterLimiter } from '@x/limit-listener/cluster';
import { isPending, seededBytes, turns, until, useFakeClock } from '@x/testing';
import { eventually } from '@x/testing/redis';
import { type Remote, startCluster } from '@x/testing/stores';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { forkWith, LIMITER_PROCESS, untilState } from '../shared/support.ts';

async function start(count: number, max: number) {
  const primary = await startCluster(LIMITER_PROCESS);
  await primary.call('serve');
  return { primary, workers: await forkWith(primary, count, max) };
}

describe('ClusterLimiter', () => {
  it('gives the places of a killed worker back at once', async () => {
    const { primary, workers } = await start(2, 2);
    await workers[0].call('acquire', 2);
    expect(await workers[1].call('tryAcquire')).toBe(false);
    await primary.kill(workers[0]);
    expect(await workers[1].call('tryAcquire')).toBe(true);
  });

  it('passes over a stopped worker, which keeps what it holds and its place in line', async () => {
    const { workers } = await start(3, 2);
    const [holder, stopped, other] = workers;
    await Promise.all([holder.call('acquire'), stopped.call('acquire')]);
    const late = stopped.call('acquire');
    await untilState(other, { active: 2, waiting: 1 });
    process.kill(stopped.pid, 'SIGSTOP');
    const passing = other.call('acquire');
    await holder.call('release');
    await passing;
    expect(await holder.call('tryAcquire')).toBe(false);

    const last = holder.call('acquire');
    await untilState(other, { active: 2, waiting: 1 });
    process.kill(stopped.pid, 'SIGCONT');
    await stopped.call('setMax', 3);
    await late;
    expect(await isPending(last)).toBe(true);
  });

  it('does not count the callers of a stopped worker as waiting for free places', async () => {
    const { workers } = await start(2, 0);
    const late = workers[0].call('acquire', 3);
    await untilState(workers[1], { waiting: 3 });
    process.kill(workers[0].pid, 'SIGSTOP');
    await workers[1].call('setMax', 10);
    await untilState(workers[1], { active: 0, waiting: 0 });
    process.kill(workers[0].pid, 'SIGCONT');
    await late;
  });

  it.each([150, 300])(
    'neither waits for nor starves a worker that blocks for %i ms',
    async (time) => {
      const { workers } = await start(2, 10);
      await workers[0].call('keepBusy', time);
      await Promise.all(workers.map(({ call }) => call('keepWorking', 10)));
      const jobs = () => Promise.all(workers.map(({ call }) => call('jobsDone')));
      await eventually(async () => {
        const before = await jobs();
        await setTimeout(1500);
        const [busy, healthy] = (await jobs()).map((count, index) => count - before[index]);
        expect(busy).toBeGreaterThan(0);
        expect(healthy).toBeGreaterThan(5 * busy);
      });
    },
  );

  /** Has `worker` disconnect, and gives what became of its two callers. */
  async function outcomesOfLingering(worker: Remote): Promise<string> {
    const folder = mkdtempSync(join(tmpdir(), 'x-cluster-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, 'outcomes');
    await worker.call('linger', file);
    await until(() => existsSync(file) && readFileSync(file).length > 0);
    return readFileSync(file, 'utf8');
  }

  it('keeps the places of a worker that has disconnected, for its callers, until it exits', async () => {
    const { primary, workers } = await start(2, 1);
    await workers[0].call('acquire');
    expect(await outcomesOfLingering(workers[0])).toBe('served,served');
    await untilState(workers[1], { active: 1, waiting: 0 });
    expect(await workers[1].call('tryAcquire')).toBe(false);
    await primary.kill(workers[0]);
    expect(await workers[1].call('tryAcquire')).toBe(true);
  });

  it('refuses the callers of one that has disconnected with no place', async () => {
    const { workers } = await start(1, 0);
    expect(await outcomesOfLingering(workers[0])).toMatch(/(disconnected from its primary.*){2}/);
  });

  it('shares its key with a limiter in the primary', async () => {
    const { primary, workers } = await start(1, 1);
    await workers[0].call('acquire');
    await primary.call('open', 1);
    expect(await primary.call('tryAcquire')).toBe(false);
    await primary.call('setMax', 2);
    await workers[0].call('acquire');
  });

  it("stays out of the app's messages, with either serialization", async () => {
    const { primary, workers } = await start(1, 2);
    const advanced = await primary.fork({ serialization: 'advanced' });
    await advanced.call('open', 2);
    await advanced.call('setMax', 'Infinity');
    await untilState(workers[0], { max: 'Infinity' });
    for (const { call } of [primary, workers[0], advanced]) {
      expect([await call('foreignMessages'), await call('warnings')]).toEqual([[], []]);
    }
  });

  it('waits for a primary that is busy, and admits nobody meanwhile', async () => {
    const primary = await startCluster(LIMITER_PROCESS);
    await primary.call('serve');
    const worker = await primary.fork();
    const [, , isAdmitted] = await Promise.all([
      worker.call('block', 200),
      worker.call('open', 0),
      worker.call('tryAcquire'),
      primary.call('block', 3500),
    ]);
    expect([isAdmitted, await worker.call('warnings')]).toEqual([false, []]);
  });

  it('is served by a primary that begins to after it has forked', async () => {
    const primary = await startCluster(LIMITER_PROCESS);
    const [asks, later] = [await primary.fork(), await primary.fork()];
    const [, isAdmitted] = await Promise.all([
      asks.call('open', 1).then(() => Promise.all([primary.call('serve'), primary.call('serve')])),
      asks.call('tryAcquire'),
    ]);
    await later.call('open', 1);
    expect([isAdmitted, await later.call('tryAcquire')]).toEqual([true, false]);
  });

  it('says so if the primary does not serve, and points to Redis', async () => {
    const [worker] = await forkWith(await startCluster(LIMITER_PROCESS), 1, 1);
    await worker.call('serve');
    const message = expect.stringMatching(/does not serve.*serveLimiters\(\).*PM2.*RedisLimiter/);
    const calls = () => ['tryAcquire', 'acquire', 'setMax'].map((name) => worker.call(name, 1));
    const refusal = { status: 'rejected', reason: { name: 'ClosedError', message } };
    expect(await Promise.allSettled(calls())).toMatchObject([refusal, refusal, refusal]);
    await worker.call('open', 1, 'another key');
    expect(await Promise.allSettled(calls())).toMatchObject([refusal, refusal, refusal]);
    expect(await worker.call('warnings')).toEqual([message]);
  });

  it('forgets keys that are no longer used', async () => {
    const { primary, workers } = await start(1, 1);
    const heapsAfter = async (...prefixes: string[]) => {
      for (const prefix of prefixes) await workers[0].call('churn', prefix, 2000);
      await workers[0].call('tryAcquire');
      return Promise.all([primary.call('heapUsed'), workers[0].call('heapUsed')]);
    };
    const before = await heapsAfter('a', 'b');
    const after = await heapsAfter('c', 'd', 'e', 'f', 'g');
    // A key that is kept takes a kilobyte or more.
    expect(Math.max(after[0] - before[0], after[1] - before[1])).toBeLessThan(10_000 * 200);
  });
});

describe('ClusterLimiter, outside a cluster', () => {
  function open(key: string, max = 1) {
    const limiter = new ClusterLimiter({ key, max });
    onTestFinished(() => limiter.close());
    return limiter;
  }

  it('serves callers in the order they came, whichever limiter they use and whoever gives up', async () => {
    // No limiter can then be passed over for being slow.
    useFakeClock();
    const limiters = [0, 1, 2].map(() => open('order'));
    const first = await limiters[0]!.acquire();
    const served: number[] = [];
    const callers: {
      index: number;
      controller: AbortController;
      done: Promise<unknown>;
      givesUp: boolean;
    }[] = [];
    for (const [index, choice] of seededBytes(60).entries()) {
      const controller = new AbortController();
      const done = limiters[choice % 3]!.acquire(controller).then(
        (permit) => served.push(index) && permit.release(),
        () => {},
      );
      callers.push({ index, controller, done, givesUp: choice % 4 === 0 });
      await turns(2);
    }
    for (const { controller, givesUp } of callers) if (givesUp) controller.abort();
    expect(await limiters[0]!.tryAcquire()).toBeUndefined();
    first.release();
    await Promise.all(callers.map(({ done }) => done));
    expect(served).toEqual(callers.filter(({ givesUp }) => !givesUp).map(({ index }) => index));
  });

  it('lets the process end, though it was not closed', () => {
    const program = `
      import { ClusterLimiter, serveLimiters } from '${new URL('../../dist/cluster.js', import.meta.url).href}';
      serveLimiters();
      const limiter = new ClusterLimiter({ key: 'a', max: 1 });
      await limiter.acquire();
      console.log(await limiter.tryAcquire());`;
    const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', program]);
    expect([status, String(stdout)]).toEqual([0, 'undefined\n']);
  });

  it('refuses bad options, and calls after close', async () => {
    expect(() => new ClusterLimiter(undefined as never)).toThrow(/^options must/);
    expect(() => new ClusterLimiter({ key: 'a' } as never)).toThrow(/^max must/);
    expect(() => new ClusterLimiter({ key: 7, max: 1 } as never)).toThrow(/^key must/);
    const limiter = open('{closed}');
    await limiter.close();
    await expect(limiter.acquire()).rejects.toThrow(ClosedError);
  });
});
