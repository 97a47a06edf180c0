import { trackTimers, until, useFakeClock } from '@x/testing';
import { eventually } from '@x/testing/redis';
import { startCluster } from '@x/testing/stores';
import { Throttle } from '@x/throttle';
import { ClusterThrottle } from '@x/throttle/cluster';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { forkWith, THROTTLE_PROCESS } from '../shared/support.ts';
import { about, advance, Greedy, lapsOf, worstWindow } from '../support.ts';

async function start(count: number, rate: number) {
  const primary = await startCluster(THROTTLE_PROCESS);
  await primary.call('serve');
  return { primary, workers: await forkWith(primary, count, rate) };
}

describe('ClusterThrottle', () => {
  it('lets a worker that has disconnected finish, at its part of the rate', async () => {
    const { workers } = await start(2, 100_000);
    const folder = mkdtempSync(join(tmpdir(), 'x-cluster-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, 'time');
    await workers[1].call('take', 1);
    await workers[0].call('setRate', 100_000);
    await workers[0].call('disconnectWhileTaking', 100_000, file);
    await until(() => existsSync(file) && readFileSync(file).length > 0);
    // A second at the whole rate, and two at half of it.
    expect(Number(readFileSync(file, 'utf8'))).toBeGreaterThan(1200);
  });

  it('goes on passing the bytes of a worker whose event loop is blocked for long', async () => {
    const { workers } = await start(2, 1e6);
    await Promise.all(workers.map(({ call }) => call('flatOut', 65_536)));
    await workers[0].call('keepBusy', 600);
    const before = await workers[0].call('bytesPassed');
    await eventually(async () => {
      expect(await workers[0].call('bytesPassed')).toBeGreaterThan(before + 40_000);
    });
  });

  it('says so if the primary does not serve, and points to Redis', async () => {
    const [worker] = await forkWith(await startCluster(THROTTLE_PROCESS), 1, 1e6);
    const message = expect.stringMatching(/does not serve.*serveThrottles\(\).*PM2.*RedisThrottle/);
    const calls = () => Promise.allSettled(['take', 'setRate'].map((name) => worker.call(name, 1)));
    const refusal = { status: 'rejected', reason: { name: 'ClosedError', message } };
    expect(await calls()).toMatchObject([refusal, refusal]);
    expect(await calls()).toMatchObject([refusal, refusal]);
    expect(await worker.call('warnings')).toEqual([message]);
  });

  it('forgets the keys that a group has forgotten', async () => {
    const { primary, workers } = await start(1, 1e6);
    await workers[0].call('churn', 'a', 5000);
    const before = await primary.call('heapUsed');
    await workers[0].call('churn', 'b', 5000);
    // A key that is kept takes 500 bytes or more.
    await eventually(async () => {
      expect((await primary.call('heapUsed')) - before).toBeLessThan(5000 * 150);
    });
  });
});

describe('ClusterThrottle, outside a cluster', () => {
  function open(key: string, bytesPerSecond = 1e7, burst?: number) {
    const throttle = new ClusterThrottle({ key, bytesPerSecond, burst });
    onTestFinished(() => throttle.close());
    return throttle;
  }

  it('gives four throttles of a key equal parts of its rate, smoothly', async () => {
    useFakeClock();
    const streams = [1024, 16_384, 65_536, 2 ** 20].map((size) => new Greedy(open('four'), size));
    await advance(200);
    expect(await lapsOf(streams, 2000)).toEqual(Array(4).fill(about(5e6, 0.02)));
    const pieces = streams.flatMap((stream) => stream.pieces);
    expect(worstWindow(pieces, 100) / 1e6).toBeLessThanOrEqual(1.3);
  });

  it('gives two of them equal parts under a large burst too', async () => {
    useFakeClock();
    const join = () => new Greedy(open('burst', 1e6, 500_000), 16_384);
    const first = join();
    await advance(100);
    const streams = [first, join()];
    await advance(3000);
    expect(await lapsOf(streams, 10_000)).toEqual([about(5e6, 0.06), about(5e6, 0.06)]);
  });

  it('gives the rest what a slow one leaves', async () => {
    useFakeClock();
    const slow = new Throttle({ bytesPerSecond: 1e6, parent: open('rest') });
    const streams = [slow, open('rest'), open('rest')].map((throttle) => new Greedy(throttle));
    await advance(1000);
    expect(await lapsOf(streams, 2000)).toEqual([about(2e6), about(9e6), about(9e6)]);
  });

  it('keeps short slices beside many keys that are idle', async () => {
    useFakeClock();
    for (let key = 0; key < 1000; key++) open(`idle ${key}`);
    const [stream] = [0, 1].map(() => new Greedy(open('beside', 1e6)));
    await advance(1000);
    const gaps = stream.pieces.map(
      ({ time }, index) => time - (stream.pieces[index - 1]?.time ?? time),
    );
    expect(Math.max(...gaps)).toBeLessThan(50);
  });

  it('lets throttles that pass little reserve little', async () => {
    useFakeClock();
    let done = 0;
    void (async () => {
      for (; done < 200; done++) {
        using throttle = open('brief', 1e9);
        await throttle.take(1000);
      }
    })();
    await advance(10);
    expect(done).toBe(200);
  });

  it('does not wait for leases of a clock that has since gone back', async () => {
    useFakeClock();
    await advance(60_000);
    const first = open('back', 1000);
    await Promise.all([first.take(100), advance(100)]);
    first.close();
    vi.useRealTimers();
    useFakeClock();
    const stream = new Greedy(open('back', 1000));
    await advance(1000);
    expect(stream.bytes).toBeGreaterThan(900);
  });

  it('tells the others of a new rate without a timer', async () => {
    useFakeClock();
    const [setter, idle] = [open('news'), open('news')];
    await Promise.all([setter.setRate({ bytesPerSecond: 5 }), advance(0)]);
    await setter.setRate({ bytesPerSecond: 7 });
    await advance(0);
    expect(idle.bytesPerSecond).toBe(7);
  });

  it('forgets a rate that was set a day after its last throttle has closed', async () => {
    useFakeClock();
    const rateAfter = async (milliseconds: number) => {
      await advance(milliseconds);
      using throttle = open('day');
      await advance(0);
      return throttle.bytesPerSecond;
    };
    const setter = open('day');
    await setter.setRate({ bytesPerSecond: 5 });
    setter.close();
    expect([await rateAfter(86_399_000), await rateAfter(86_401_000)]).toEqual([5, 1e7]);
  });

  it.each(['has closed', 'is idle'])('leaves no timer once it %s', async (state) => {
    const timers = trackTimers();
    const throttle = open('timers');
    await throttle.take(300_000);
    if (state === 'has closed') throttle.close();
    await eventually(() => expect(timers()).toBe(0));
  });

  it('refuses bad options', () => {
    expect(() => new ClusterThrottle(undefined as never)).toThrow(/^options must/);
    expect(() => new ClusterThrottle({ key: 'a' } as never)).toThrow(/^bytesPerSecond must/);
    expect(() => new ClusterThrottle({ key: '', bytesPerSecond: 1 })).toThrow(/^key must/);
  });
});
