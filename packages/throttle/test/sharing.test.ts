import { sleep } from '@x/core';
import { useFakeClock } from '@x/testing';
import { Throttle } from '@x/throttle';
import fc from 'fast-check';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { about, advance, Greedy, lapsOf, sum, worstWindow } from './support.ts';

beforeEach(useFakeClock);

describe('streams that share a throttle', () => {
  it('get 1,000 B/s each of 3,000, and 1,500 once one of the three ends', async () => {
    const throttle = new Throttle({ bytesPerSecond: 3_000 });
    const streams = [1, 2, 3].map(() => new Greedy(throttle));
    expect(await lapsOf(streams)).toEqual(Array(3).fill(about(1_000, 0.07)));
    await streams.pop()!.stop();
    expect(await lapsOf(streams)).toEqual(Array(2).fill(about(1_500, 0.05)));
  });

  it.each([
    { bytesPerSecond: 10_000, sizes: [1, 100, 1 << 20] },
    { bytesPerSecond: 1e6, sizes: [64, 256, 1_000, 65_536, 1 << 20] },
    { bytesPerSecond: 2e7, sizes: [1 << 20, 1_024] },
  ])('get equal bytes whatever their chunks, at %o', async ({ bytesPerSecond, sizes }) => {
    const throttle = new Throttle({ bytesPerSecond });
    const streams = sizes.map((size) => new Greedy(throttle, size));
    await advance(300);
    expect(await lapsOf(streams)).toEqual(
      sizes.map(() => about(bytesPerSecond / sizes.length, 0.06)),
    );
  });

  it('get equal bytes whatever their chunks when tokens come unevenly, as leases do', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1e6 });
    const streams = [new Greedy(throttle, 1_000), new Greedy(throttle, 1 << 20)];
    await advance(100);
    for (const stream of streams) stream.lap();
    for (let i = 0; i < 40; i++) {
      throttle.setRate({ bytesPerSecond: i % 2 === 0 ? 4e5 : 4e6 });
      await advance(6);
    }
    expect(streams[0]!.lap()).toEqual(about(streams[1]!.lap(), 0.05));
  });

  it('make up for the burst that the first of them took, without stalling it', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1e6 });
    const first = new Greedy(throttle);
    await advance(0);
    const others = Array.from({ length: 49 }, () => new Greedy(throttle));
    expect(first.bytes).toBe(20_000);
    expect((await lapsOf([first], 500))[0]).toBeGreaterThan(1_500);
    await advance(1_500);
    expect([first, ...others].map(({ bytes }) => bytes)).toEqual(
      Array(50).fill(about(40_400, 0.05)),
    );
  });

  it('give a latecomer its share at once, and no more', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1e6 });
    const early = new Greedy(throttle);
    await advance(2_000);
    expect(await lapsOf([early, new Greedy(throttle)], 200)).toEqual([about(1e5), about(1e5)]);
  });

  it('leave to the rest what one of them does not use', async () => {
    const throttle = new Throttle({ bytesPerSecond: 100_000 });
    const greedy = new Greedy(throttle);
    const modest = async () => {
      for (let i = 0; i < 50; i++) await Promise.all([throttle.take(2_000), sleep(100)]);
      return performance.now();
    };
    const finishedAt = modest();
    expect(await lapsOf([greedy], 5_000)).toEqual([about(402_000, 0.01)]);
    expect(await finishedAt).toBe(5_000);
  });

  it('are not starved by a flood of short ones', async () => {
    const throttle = new Throttle({ bytesPerSecond: 100_000 });
    const long = new Greedy(throttle);
    const shortOnes = async () => {
      for (;;) await throttle.reader(new Uint8Array(200)).read();
    };
    for (let i = 0; i < 9; i++) shortOnes().catch(() => {});
    await advance(200);
    const [lap] = await lapsOf([long], 2_000);
    expect(throttle.currentRate).toEqual(about(100_000));
    throttle.close();
    expect(lap).toBeGreaterThan(15_000);
    expect(lap).toBeLessThan(60_000);
  });

  it('have one timer among thousands of them', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1e6 });
    const reads = Array.from({ length: 2_000 }, () => throttle.reader(new Uint8Array(500)).read());
    await advance(100);
    expect(vi.getTimerCount()).toBe(1);
    await advance(900);
    await Promise.all(reads);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('nested throttles', () => {
  it('split a parent by weight, however many streams each has', async () => {
    const parent = new Throttle({ bytesPerSecond: 1e6 });
    const [gold, plain] = [new Throttle({ parent, weight: 3 }), new Throttle({ parent })];
    const streams = [new Greedy(gold, 300), ...[1, 2, 3, 4].map(() => new Greedy(plain))];
    await advance(300);
    expect(await lapsOf(streams)).toEqual([about(750_000), ...Array(4).fill(about(62_500))]);
    gold.setWeight(0.25);
    expect(await lapsOf(streams)).toEqual(Array(5).fill(about(200_000)));
    expect(gold.weight).toBe(0.25);
  });

  it('keep the limit of each level, and pass on what a capped one cannot use', async () => {
    const server = new Throttle({ bytesPerSecond: 1e6 });
    const tenant = new Throttle({ parent: server, bytesPerSecond: 300_000, weight: 10 });
    const connection = new Throttle({ parent: tenant, bytesPerSecond: 50_000 });
    const streams = [connection, tenant, server].map((throttle) => new Greedy(throttle));
    await advance(300);
    expect(await lapsOf(streams, 2_000)).toEqual([about(100_000), about(500_000), about(1.4e6)]);
  });

  it('never pass more than a limit allows nor leave it unused, in any tree', async () => {
    const node = fc.record({
      under: fc.nat(),
      bytesPerSecond: fc.constantFrom(3_000, 40_000, 200_000, Infinity),
      weight: fc.constantFrom(0.5, 1, 5),
      chunk: fc.constantFrom(200, 1_500, 100_000),
    });
    const property = fc.asyncProperty(fc.array(node, { maxLength: 6 }), async (nodes) => {
      const root = new Throttle({ bytesPerSecond: 150_000 });
      const tree = [{ throttle: root, stream: new Greedy(root), path: [root] }];
      for (const { under, chunk, ...options } of nodes) {
        const parent = tree[under % tree.length]!;
        const throttle = new Throttle({ ...options, parent: parent.throttle });
        tree.push({
          throttle,
          stream: new Greedy(throttle, chunk),
          path: [...parent.path, throttle],
        });
      }
      await advance(1_000);
      root.close();
      expect(sum(tree.map(({ stream }) => stream.bytes))).toEqual(about(153_000));
      for (const { throttle } of tree) {
        const below = tree.filter(({ path }) => path.includes(throttle));
        const worst = worstWindow(
          below.flatMap(({ stream }) => stream.pieces),
          100,
        );
        expect(worst).toBeLessThanOrEqual(throttle.burst + throttle.bytesPerSecond * 0.11);
      }
      expect(vi.getTimerCount()).toBe(0);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });
});
