import { abortListeners, rejectionOf, ScriptedSink, useFakeClock } from '@x/testing';
import { AbortError, ClosedError, Throttle, TimeoutError } from '@x/throttle';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { about, advance, Greedy, lapsOf } from './support.ts';

beforeEach(useFakeClock);

describe('take', () => {
  it('waits for more than the burst, and serves calls in order', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1_000, burst: 100 });
    const times = [0, 600, 1, 499].map((n) => throttle.take(n).then(() => performance.now()));
    await advance(2_000);
    expect(await Promise.all(times)).toEqual([0, about(500), about(505), about(1_000)]);
    expect(throttle.bytesPassed).toBe(1_100);
  });

  it('puts back what it had gathered when it is cancelled, and leaves nothing', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1_000, burst: 500 });
    const controller = new AbortController();
    const errors = [
      rejectionOf(throttle.take(5_000, { signal: controller.signal })),
      rejectionOf(throttle.take(1, { timeout: 20 })),
    ];
    await advance(50);
    controller.abort('enough');
    const [aborted, timedOut] = await Promise.all(errors);
    expect(aborted).toBeInstanceOf(AbortError);
    expect(aborted).toMatchObject({ cause: 'enough' });
    expect(timedOut).toBeInstanceOf(TimeoutError);
    expect([throttle.bytesPassed, vi.getTimerCount()]).toEqual([0, 0]);
    expect(abortListeners(controller.signal)).toBe(0);
    await throttle.take(500);
  });

  it('takes nothing under a signal that has already aborted', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1_000 });
    await expect(throttle.take(1, { signal: AbortSignal.abort() })).rejects.toThrow(AbortError);
    expect(throttle.bytesPassed).toBe(0);
  });
});

describe('close', () => {
  it('rejects all that waits, in children too, says why, and leaves no timer', async () => {
    const parent = new Throttle({ bytesPerSecond: 1_000, burst: 10 });
    const slowChild = new Throttle({ parent, bytesPerSecond: 1 });
    const pausedChild = new Throttle({ parent });
    pausedChild.pause();
    const sink = new ScriptedSink();
    const write = rejectionOf(parent.writer(sink.asWebStream()).write(new Uint8Array(9_999)));
    const takes = [parent, parent, slowChild, pausedChild].map((each) =>
      rejectionOf(each.take(9_999)),
    );
    const read = new Greedy(slowChild).ended;
    await advance(100);
    parent.close('shutting down');
    parent[Symbol.dispose]();
    const later = rejectionOf(new Throttle({ parent }).take(0));
    for (const error of await Promise.all([write, read, later, ...takes])) {
      expect(error).toBeInstanceOf(ClosedError);
      expect(error).toMatchObject({ cause: 'shutting down' });
    }
    expect(await write).toMatchObject({ bytesWritten: sink.bytes.length });
    expect(vi.getTimerCount()).toBe(0);
    expect(() => parent.setRate({ bytesPerSecond: 1 })).toThrow(ClosedError);
  });

  it('leaves the parent and the siblings going', async () => {
    const parent = new Throttle({ bytesPerSecond: 100_000 });
    const child = new Throttle({ parent });
    const streams = [new Greedy(child), new Greedy(parent)];
    await advance(100);
    child.close();
    expect(await lapsOf(streams)).toEqual([0, about(100_000)]);
  });

  it('stops small chunks that were racing through', async () => {
    const throttle = new Throttle({ bytesPerSecond: Infinity });
    for (let i = 0; i < 5; i++) await throttle.take(1);
    throttle.close();
    await expect(throttle.take(1)).rejects.toThrow(ClosedError);
  });
});

describe('bad arguments', () => {
  it.each([
    [{ bytesPerSecond: 0 }, RangeError, /bytesPerSecond .*pause/],
    [{ bytesPerSecond: 0.5 }, RangeError, /bytesPerSecond/],
    [{ bytesPerSecond: -1 }, RangeError, /bytesPerSecond/],
    [{ bytesPerSecond: NaN }, RangeError, /bytesPerSecond/],
    [{ bytesPerSecond: '5' }, TypeError, /bytesPerSecond/],
    [{ burst: 5 }, TypeError, /bytesPerSecond/],
    [{ bytesPerSecond: 5, burst: 0 }, RangeError, /burst/],
    [{ bytesPerSecond: 5, burst: 1.5 }, RangeError, /burst/],
    [{ bytesPerSecond: 5, burst: Infinity }, RangeError, /burst/],
    [{ bytesPerSecond: 5, burst: 11 }, RangeError, /burst must be at most 10, as maxBurstRatio/],
  ])('refuse %o, and the old limits stay', async (rate, type, message) => {
    const throttle = new Throttle({ bytesPerSecond: 1_000, burst: 50, maxBurstRatio: 2 });
    const calls = [
      () => throttle.setRate(rate as never),
      () => new Throttle({ ...rate, maxBurstRatio: 2 } as never),
    ];
    for (const call of calls) {
      expect(call).toThrow(type);
      expect(call).toThrow(message);
    }
    expect([throttle.bytesPerSecond, throttle.burst]).toEqual([1_000, 50]);
    expect(await lapsOf([new Greedy(throttle)])).toEqual([1_050]);
  });

  it('keep the default burst within the ratio', () => {
    expect(new Throttle({ bytesPerSecond: 1e6, maxBurstRatio: 0.001 }).burst).toBe(1_000);
  });

  it('are named', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1 });
    expect(() => new Throttle(5 as never)).toThrow(/options must/);
    expect(() => new Throttle({ parent: {} as never })).toThrow(/parent must be a Throttle/);
    expect(() => new Throttle({ parent: throttle, weight: 0 })).toThrow(/weight must/);
    expect(() => new Throttle({ parent: throttle, maxBurstRatio: NaN })).toThrow(/maxBurstRatio/);
    expect(() => throttle.setWeight(Infinity)).toThrow(/weight must/);
    expect(() => throttle.setRate(5 as never)).toThrow(/rate must be an object/);
    expect(() => throttle.reader('text' as never)).toThrow(/source must/);
    expect(() => throttle.writer({} as never)).toThrow(/sink must/);
    for (const count of [-1, 0.5, NaN, Infinity]) {
      await expect(throttle.take(count)).rejects.toThrow(/count must/);
    }
    await expect(throttle.take(1, { timeout: -1 })).rejects.toThrow(/timeout must/);
  });
});
