import { collect, ScriptedSink, seededBytes, useFakeClock } from '@x/testing';
import { Throttle } from '@x/throttle';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { about, advance, Greedy, lapsOf, worstWindow } from './support.ts';

beforeEach(useFakeClock);

describe('the rate', () => {
  it('lets 1,100 bytes through in a second at 1,000 B/s, in pieces within the burst', async () => {
    const sink = new ScriptedSink();
    const bytes = seededBytes(1_100);
    const writer = new Throttle({ bytesPerSecond: 1_000, burst: 100 }).writer(sink.asWebStream());
    const finishedAt = writer.write(bytes).then(() => performance.now());
    await advance(2_000);
    expect(await finishedAt).toEqual(about(1_000));
    expect(sink.bytes).toEqual(bytes);
    expect(Math.max(...sink.chunks.map(({ length }) => length))).toBe(100);
  });

  it.each([
    { bytesPerSecond: 1, seconds: 300 },
    { bytesPerSecond: 2.5, seconds: 200 },
    { bytesPerSecond: 77, seconds: 10 },
    { bytesPerSecond: 1e4, seconds: 3 },
    { bytesPerSecond: 1e6, seconds: 1 },
    { bytesPerSecond: 1e8, seconds: 1 },
    { bytesPerSecond: 1e6, seconds: 1, burst: 200 },
  ])('is kept within 1% at %o', async ({ seconds, ...rate }) => {
    const stream = new Greedy(new Throttle(rate));
    await advance(50);
    const expected = rate.bytesPerSecond * seconds;
    expect(await lapsOf([stream], seconds * 1000)).toEqual([about(expected, 0.01)]);
  });

  it.each([1e4, 1e6, 1e8])(
    'stays within 1.3x in every 100 ms at %i, after idling too',
    async (rate) => {
      const throttle = new Throttle({ bytesPerSecond: rate });
      for (let round = 0; round < 2; round++) {
        const streams = [rate / 500, rate / 10].map((size) => new Greedy(throttle, size));
        await advance(500);
        await Promise.all(streams.map(({ stop }) => stop()));
        const worst = worstWindow(
          streams.flatMap(({ pieces }) => pieces),
          100,
        );
        expect(worst / (rate / 10)).toEqual(about(1.15, 0.1));
        await advance(60_000);
      }
    },
  );

  it('earns one burst at most by idling', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1_000, burst: 300 });
    await throttle.take(300);
    await advance(3_600_000);
    const stream = new Greedy(throttle);
    await advance(0);
    expect(stream.bytes).toBe(300);
  });

  it('earns no more than that when small chunks raced through before', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1e6, burst: 2e6 });
    for (let i = 0; i < 10; i++) await throttle.take(100);
    await advance(10_000);
    const stream = new Greedy(throttle, 1_000);
    await advance(0);
    expect(stream.bytes).toBeLessThanOrEqual(2e6);
    expect(stream.bytes).toBeGreaterThan(1.9e6);
    expect(throttle.bytesPassed).toBe(stream.bytes + 1_000);
  });

  it('is kept on an event loop whose timers are always late', async () => {
    const onTime = globalThis.setTimeout;
    const late = vi.spyOn(globalThis, 'setTimeout');
    late.mockImplementation((callback, delay = 0) => onTime(callback, delay + 60));
    const stream = new Greedy(new Throttle({ bytesPerSecond: 1e6 }));
    await advance(500);
    const laps = await lapsOf([stream], 5_000);
    late.mockRestore();
    expect(laps).toEqual([about(5e6)]);
  });

  it('does not cut a slow stream into more pieces than it must', async () => {
    const stream = new Greedy(new Throttle({ bytesPerSecond: 5_000, burst: 5_000 }));
    await advance(10_000);
    expect(stream.pieces.length).toBeLessThanOrEqual(101);
    expect(stream.bytes).toEqual(about(55_000));
  });

  it('sets no timer at Infinity', async () => {
    const throttle = new Throttle({ bytesPerSecond: Infinity });
    await throttle.take(Number.MAX_SAFE_INTEGER);
    expect(await collect(throttle.reader(seededBytes(100_000)))).toHaveLength(100_000);
    expect([vi.getTimerCount(), throttle.burst]).toEqual([0, Infinity]);
  });

  it('is shown by the counters, a parent counting its children', async () => {
    const parent = new Throttle({ bytesPerSecond: 10_000 });
    const child = new Throttle({ parent });
    const streams = [new Greedy(parent), new Greedy(child)] as const;
    await advance(3_000);
    expect(child.bytesPassed).toBe(streams[1].bytes);
    expect(parent.bytesPassed).toBe(streams[0].bytes + streams[1].bytes);
    expect([parent.currentRate, child.currentRate]).toEqual([about(10_000), about(5_000, 0.05)]);
    parent.pause();
    await advance(1_100);
    expect(parent.currentRate).toBe(0);
  });
});

describe('setRate', () => {
  it('does not freeze a stream when the rate drops after a long fast run', async () => {
    const throttle = new Throttle({ bytesPerSecond: 10_000 });
    const stream = new Greedy(throttle);
    await advance(10_000);
    throttle.setRate({ bytesPerSecond: 1_000 });
    expect(await lapsOf([stream])).toEqual([about(1_000)]);
  });

  it('speeds up bytes that are in the middle of a long wait', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1 });
    const stream = new Greedy(throttle);
    await advance(100);
    throttle.setRate({ bytesPerSecond: 1e6 });
    expect(await lapsOf([stream], 100)).toEqual([about(1e5)]);
  });

  it('goes to Infinity and back in mid-transfer', async () => {
    const throttle = new Throttle({ bytesPerSecond: 10 });
    const taken = throttle.take(1e12);
    throttle.setRate({ bytesPerSecond: Infinity });
    await taken;
    throttle.setRate({ bytesPerSecond: 1_000, burst: 10 });
    expect(await lapsOf([new Greedy(throttle)])).toEqual([about(1_010, 0.01)]);
  });

  it('takes back a burst that was saved up under the old limits', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1e8 });
    for (let i = 0; i < 3; i++) await throttle.take(1);
    throttle.setRate({ bytesPerSecond: 1_000 });
    expect(await lapsOf([new Greedy(throttle, 100)])).toEqual([about(1_000)]);
  });

  it('makes an omitted burst the default for the new rate', () => {
    const throttle = new Throttle({ bytesPerSecond: 1_000, burst: 7 });
    throttle.setRate({ bytesPerSecond: 1e6 });
    expect([throttle.bytesPerSecond, throttle.burst]).toEqual([1e6, 20_000]);
  });
});

describe('pause', () => {
  it('stops children too, holds no timer, and earns one burst at most', async () => {
    const parent = new Throttle({ bytesPerSecond: 1_000, burst: 100 });
    const streams = [new Greedy(parent), new Greedy(new Throttle({ parent }), 10)];
    await advance(1_000);
    parent.pause();
    parent.pause();
    expect(await lapsOf(streams, 60_000)).toEqual([0, 0]);
    expect([parent.paused, vi.getTimerCount()]).toEqual([true, 0]);
    const before = parent.bytesPassed;
    parent.resume();
    await advance(0);
    expect(parent.bytesPassed - before).toBeLessThanOrEqual(110);
    expect(await lapsOf(streams, 10_000)).toEqual([about(5_000), about(5_000)]);
  });

  it('deals out a huge burst at once when it ends', async () => {
    const throttle = new Throttle({ bytesPerSecond: 10, burst: 1e12 });
    throttle.pause();
    const taken = throttle.take(1e12);
    throttle.resume();
    await taken;
    expect(throttle.bytesPassed).toBe(1e12);
  });

  it('stops small chunks that were racing through', async () => {
    const throttle = new Throttle({ bytesPerSecond: Infinity });
    const reader = throttle.reader(seededBytes(100));
    for (let i = 0; i < 5; i++) await reader.read({ max: 1 });
    throttle.pause();
    expect(reader.tryRead(1)).toBeUndefined();
    expect(throttle.bytesPassed).toBe(5);
  });

  it("leaves a paused child's part to its siblings", async () => {
    const parent = new Throttle({ bytesPerSecond: 100_000 });
    const child = new Throttle({ parent });
    const streams = [new Greedy(child), new Greedy(parent)];
    await advance(100);
    child.pause();
    expect(await lapsOf(streams)).toEqual([0, about(100_000)]);
  });
});
