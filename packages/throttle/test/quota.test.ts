import { collect, rejectionOf, seededRandom, useFakeClock, utf8 } from '@x/testing';
import { LimitError, Throttle } from '@x/throttle';
import { throttleStream } from '@x/throttle/node';
import { Writable } from 'node:stream';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, Greedy, sum } from './support.ts';

beforeEach(useFakeClock);

const unlimited = (quota) => new Throttle({ bytesPerSecond: Infinity, quota });
const overQuota = (limit) => ({ name: 'LimitError', code: 'ERR_LIMIT', option: 'quota', limit });

async function drain(source) {
  let bytes = 0;
  try {
    for await (const { length } of source) bytes += length;
  } catch (error) {
    return { bytes, error };
  }
  return { bytes };
}

describe('a quota', () => {
  it.each([1, 2, 3, 4, 5, 6])(
    'passes exactly its bytes to any mix of streams: %i',
    async (seed) => {
      const random = seededRandom(seed);
      const pick = (values) => values[Math.floor(random() * values.length)];
      const quota = 200_000 + Math.floor(random() * 1000);
      const parent = new Throttle({ bytesPerSecond: pick([Infinity, 1e6, 2e5]), quota });
      const children = [undefined, 30_001, undefined].map(
        (own) => new Throttle({ parent, quota: own, bytesPerSecond: pick([Infinity, 1e5]) }),
      );
      const streams = Array.from(
        { length: 20 },
        () => new Greedy(pick([parent, ...children]), pick([100, 1_000, 65_536])),
      );
      await advance(3_000);
      for (const { ended } of streams) expect(await ended).toBeInstanceOf(LimitError);
      expect([sum(streams.map(({ bytes }) => bytes)), parent.bytesPassed]).toEqual([quota, quota]);
      expect(children[1].bytesPassed).toBeLessThanOrEqual(30_001);
      expect([parent.quotaLeft, vi.getTimerCount()]).toEqual([0, 0]);
    },
  );

  it('holds for small chunks that skip the clock, in two children', async () => {
    const parent = unlimited(100_050);
    const children = [new Throttle({ parent }), new Throttle({ parent })];
    for (let count = 0; count < 1000; count++) await children[count % 2].take(100);
    expect(parent.quotaLeft).toBe(50);
    expect(await rejectionOf(children[0].take(100))).toMatchObject(overQuota(100_050));
    await children[1].take(50);
    await children[1].take(0);
    expect(parent.bytesPassed).toBe(100_050);
  });

  it('refuses at once a take that it has no room for', async () => {
    const throttle = new Throttle({ bytesPerSecond: 10, quota: 1000 });
    expect(await rejectionOf(throttle.take(1001))).toMatchObject(overQuota(1000));
    expect(throttle.quotaLeft).toBe(1000);
  });

  it('lets a stream of exactly its size end', async () => {
    const bytes = new Uint8Array(1000);
    const web = new Blob([bytes]).stream().pipeThrough(unlimited(1000).transformStream());
    const node = throttleStream(unlimited(1000)).end(bytes);
    for (const source of [unlimited(1000).reader(bytes), web, node]) {
      expect(await drain(source)).toEqual({ bytes: 1000 });
    }
  });

  it('ends inside a character, and a Reader goes on once it is raised', async () => {
    const throttle = unlimited(4);
    const reader = throttle.reader(utf8('€€€'));
    expect(await reader.read()).toHaveLength(4);
    expect(await rejectionOf(reader.read())).toMatchObject(overQuota(4));
    throttle.setQuota(throttle.quota + 5);
    expect([throttle.quota, throttle.quotaLeft]).toEqual([9, 5]);
    expect(await collect(reader)).toEqual(utf8('€€€').subarray(4));
  });

  it('has a Writer deliver its bytes, and say how many', async () => {
    let received = 0;
    const sink = new Writable({
      write: (chunk, _, done) => setTimeout(() => ((received += chunk.length), done()), 30),
    });
    const writer = new Throttle({ bytesPerSecond: 10_000, quota: 1000 }).writer(sink);
    const failure = rejectionOf(writer.write(new Uint8Array(1500))).then((e) => [e, received]);
    await advance(1000);
    expect(await failure).toMatchObject([{ ...overQuota(1000), bytesWritten: 1000 }, 1000]);
  });

  it('has a transform deliver its bytes to a late consumer before it fails', async () => {
    const bytes = new Uint8Array(1500);
    const web = new Blob([bytes]).stream().pipeThrough(unlimited(1000).transformStream());
    const node = throttleStream(unlimited(1000)).end(bytes);
    await advance(500);
    const results = Promise.all([drain(web), drain(node)]);
    await advance(500);
    expect(await results).toMatchObject(Array(2).fill({ bytes: 1000, error: overQuota(1000) }));
  });

  it('fails those who wait when it is lowered, even in a pause', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1000 });
    const stream = new Greedy(throttle);
    await advance(100);
    throttle.pause();
    throttle.setQuota(10);
    expect(await stream.ended).toMatchObject(overQuota(10));
    expect(throttle.quotaLeft).toBe(0);
  });

  it.each([-1, 1.5, NaN, '5', null])('cannot be %s', (quota) => {
    expect(() => unlimited(quota)).toThrow(/quota must/);
    const throttle = unlimited(5);
    expect(() => throttle.setQuota(quota)).toThrow(/quota must/);
    expect(throttle.quota).toBe(5);
  });
});
