import { AbortError, combineSignals, onAbort, sleep, TimeoutError, Watchdog } from '@x/core';
import { abortListeners, rejectionOf, useFakeClock } from '@x/testing';
import { beforeEach, describe, expect, it, vi } from 'vitest';

const advance = (milliseconds: number) => vi.advanceTimersByTimeAsync(milliseconds);

beforeEach(useFakeClock);

describe('Watchdog', () => {
  it('aborts with a TimeoutError when its time runs out, and no sooner', async () => {
    const dog = new Watchdog(100);
    await advance(99);
    expect([dog.signal.aborted, dog.remaining]).toEqual([false, 1]);
    await advance(1);
    expect(dog.signal.reason).toBeInstanceOf(TimeoutError);
    expect(dog.signal.reason).toMatchObject({ kind: 'timeout', timeout: 100 });
    expect([dog.remaining, vi.getTimerCount()]).toEqual([0, 0]);
  });

  it('is pushed back by a reset, without a new timer', async () => {
    const dog = new Watchdog(100);
    await advance(60);
    const setTimer = vi.spyOn(globalThis, 'setTimeout');
    dog.reset();
    expect(setTimer).not.toHaveBeenCalled();
    setTimer.mockRestore();
    await advance(99);
    expect(dog.signal.aborted).toBe(false);
    await advance(1);
    expect(dog.signal.aborted).toBe(true);
  });

  it.each([10, 500])('keeps a new duration of %i for later resets', async (duration) => {
    const dog = new Watchdog(100);
    dog.reset(duration);
    await advance(duration - 1);
    dog.reset();
    await advance(duration - 1);
    expect(dog.signal.aborted).toBe(false);
    await advance(1);
    expect(dog.signal.aborted).toBe(true);
  });

  it('is disarmed by stop and by disposal, until a reset', async () => {
    const parent = new AbortController();
    const dog = new Watchdog(100, { signal: parent.signal });
    for (const stop of [() => dog.stop(), () => dog[Symbol.dispose]()]) {
      stop();
      await advance(1_000);
      expect([dog.signal.aborted, dog.remaining]).toEqual([false, Infinity]);
      expect([vi.getTimerCount(), abortListeners(parent.signal)]).toEqual([0, 0]);
      dog.reset();
      expect(dog.remaining).toBe(100);
    }
    parent.abort('why');
    expect(dog.signal.reason).toBe('why');
  });

  it('stays aborted, with its first reason', () => {
    const dog = new Watchdog(100);
    dog.abort('first');
    dog.reset();
    dog.abort('second');
    expect([dog.signal.reason, dog.remaining, vi.getTimerCount()]).toEqual(['first', 0, 0]);
  });

  it('starts aborted under an aborted parent', () => {
    const dog = new Watchdog(100, { signal: AbortSignal.abort('why') });
    expect([dog.signal.reason, vi.getTimerCount()]).toEqual(['why', 0]);
  });

  it('counts past 2^31 ms, and never runs out at Infinity', async () => {
    const [long, endless] = [new Watchdog(2 ** 32), new Watchdog(Infinity)];
    await advance(2 ** 32 - 1);
    expect(long.signal.aborted).toBe(false);
    await advance(1);
    expect([long.signal.aborted, endless.signal.aborted]).toEqual([true, false]);
  });

  it('refuses a bad duration, and is then as it was', () => {
    expect(() => new Watchdog(NaN)).toThrow(RangeError);
    const dog = new Watchdog(100);
    expect(() => dog.reset(-1)).toThrow(/^timeout must be/);
    expect(() => dog.reset('5')).toThrow(TypeError);
    dog.reset();
    expect(dog.remaining).toBe(100);
  });
});

describe('sleep', () => {
  it.each([1, 100, 2 ** 31 + 5])('resolves after %i ms, and no sooner', async (duration) => {
    const woke = vi.fn();
    void sleep(duration).then(woke);
    await advance(duration - 1);
    expect(woke).not.toHaveBeenCalled();
    await advance(1);
    expect(woke).toHaveBeenCalled();
  });

  it('is cancelled by its signal, and leaves nothing', async () => {
    const controller = new AbortController();
    const sleeping = rejectionOf(sleep(Infinity, { signal: controller.signal }));
    controller.abort('why');
    expect(await sleeping).toBeInstanceOf(AbortError);
    expect(await sleeping).toMatchObject({ cause: 'why', code: 'ERR_ABORTED' });
    expect(vi.getTimerCount()).toBe(0);
  });

  it('keeps the kind of a timeout that aborted its signal', async () => {
    const signal = AbortSignal.abort(new TimeoutError('stuck', { kind: 'stall' }));
    await expect(sleep(1, { signal })).rejects.toMatchObject({
      kind: 'stall',
      cause: signal.reason,
    });
  });

  it('refuses a bad duration, and a signal in place of the options', async () => {
    await expect(sleep(-1)).rejects.toThrow(/^duration must be/);
    await expect(sleep(1, new AbortController().signal)).rejects.toThrow(/^options must be/);
  });
});

describe('onAbort', () => {
  it('shares one native listener, which goes with the last of ours', () => {
    const { signal } = new AbortController();
    const stops = Array.from({ length: 50 }, () => onAbort(signal, () => {}));
    for (const stop of stops) {
      expect(abortListeners(signal)).toBe(1);
      stop();
      stop();
    }
    expect(abortListeners(signal)).toBe(0);
  });

  it('tells those still listening, in order, and late ones at once', () => {
    const controller = new AbortController();
    const told: string[] = [];
    const listen = (name) =>
      onAbort(controller.signal, (reason) => told.push(`${name} ${reason as string}`));
    listen('a');
    listen('b')();
    listen('c');
    controller.abort('why');
    listen('d');
    expect(told).toEqual(['a why', 'c why', 'd why']);
  });
});

describe('combineSignals', () => {
  it('aborts with the first reason, and lets go of the other inputs', () => {
    const [a, b] = [new AbortController(), new AbortController()];
    const { signal } = combineSignals([a.signal, undefined, b.signal]);
    b.abort('b');
    expect([signal.reason, abortListeners(a.signal)]).toEqual(['b', 0]);
    expect(combineSignals([a.signal, b.signal]).signal.reason).toBe('b');
    expect(abortListeners(a.signal)).toBe(0);
  });

  it('follows nothing once disposed', () => {
    const parent = new AbortController();
    const combined = combineSignals([parent.signal]);
    combined.dispose();
    parent.abort();
    expect(combined.signal.aborted).toBe(false);
  });
});
