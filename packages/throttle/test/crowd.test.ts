import { useFakeClock } from '@x/testing';
import { type Rate, Throttle } from '@x/throttle';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { about, advance, Greedy, lapsOf, worstWindow } from './support.ts';

beforeEach(useFakeClock);

/** Streams with a limit each, started out of step. */
async function crowdOf(count: number, rate: Rate, chunkSize = 2 ** 23, parent?: Throttle) {
  const streams: Greedy[] = [];
  while (streams.length < count) {
    streams.push(new Greedy(new Throttle({ ...rate, parent }), chunkSize));
    await advance(1.3);
  }
  await advance(300);
  for (const { pieces } of streams) pieces.length = 0;
  return streams;
}

describe('many limits at once', () => {
  it.each([
    { burst: undefined, pieces: 60 },
    { burst: 40_000, pieces: 30 },
    { burst: 1e6, pieces: 20 },
  ])('pass $pieces pieces in 1.2 s with a burst of $burst', async ({ burst, pieces }) => {
    const streams = await crowdOf(70, { bytesPerSecond: 1e6, burst });
    expect(await lapsOf(streams, 1_200)).toEqual(streams.map(() => about(1.2e6, 0.01)));
    for (const stream of streams) {
      expect(stream.pieces.length).toBe(pieces);
      expect(worstWindow(stream.pieces, 100)).toBeLessThanOrEqual(130_000);
    }
  });

  it.each([
    { bytesPerSecond: 500, chunkSize: 65_536 },
    { bytesPerSecond: 60_000, chunkSize: 100 },
    { bytesPerSecond: 110_000, chunkSize: 65_536 },
    { bytesPerSecond: 1e6, chunkSize: 16_384 },
    { bytesPerSecond: 1e6, chunkSize: 65_536 },
  ])('keep rate and smoothness at %o', async ({ bytesPerSecond, chunkSize }) => {
    const streams = await crowdOf(25, { bytesPerSecond }, chunkSize);
    expect(await lapsOf(streams)).toEqual(streams.map(() => about(bytesPerSecond, 0.02)));
    for (const { pieces } of streams) {
      expect(worstWindow(pieces, 100)).toBeLessThanOrEqual(0.13 * bytesPerSecond);
    }
  });

  it.each([
    { total: 2e7, each: 8e5 },
    { total: 2.6e7, each: 1e6 },
  ])('share one timer and a parent of $total equally', async ({ total, each }) => {
    const parent = new Throttle({ bytesPerSecond: total });
    const streams = await crowdOf(25, { bytesPerSecond: 1e6 }, 2 ** 23, parent);
    expect(await lapsOf(streams)).toEqual(streams.map(() => about(each)));
    expect(vi.getTimerCount()).toBe(1);
  });

  it('leave the last of them to pass small pieces again', async () => {
    const [last, ...others] = await crowdOf(25, { bytesPerSecond: 1e6 });
    await Promise.all(others.map(({ stop }) => stop()));
    await advance(300);
    expect(last.pieces.at(-1).size).toBe(5_000);
  });
});
