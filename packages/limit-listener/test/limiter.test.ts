import { AbortError, ClosedError, Limiter, type Permit, TimeoutError } from '@x/limit-listener';
import { abortListeners, isPending, liveHeap, rejectionOf, turns, useFakeClock } from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';

describe('Limiter', () => {
  it('serves in the order of the calls, and lets no newcomer jump the queue', async () => {
    const limiter = new Limiter(1);
    const first = await limiter.acquire();
    const served: number[] = [];
    const all = [0, 1, 2].map(async (index) => {
      using _permit = await limiter.acquire();
      served.push(index);
    });
    expect([limiter.active, limiter.waiting]).toEqual([1, 3]);
    first.release();
    expect(limiter.tryAcquire()).toBeUndefined();
    await Promise.all(all);
    expect([served, limiter.active, limiter.waiting]).toEqual([[0, 1, 2], 0, 0]);
  });

  it('counts a permit once, however often and however it is released', () => {
    const limiter = new Limiter(2);
    const permit = limiter.tryAcquire()!;
    limiter.tryAcquire();
    const { release } = permit;
    release();
    permit.release();
    permit[Symbol.dispose]();
    expect(limiter.active).toBe(1);
  });

  it('gives the place of a cancelled call to the next, and leaves no listener', async () => {
    const limiter = new Limiter(0);
    const [cancelled, kept] = [new AbortController(), new AbortController()];
    const first = rejectionOf(limiter.acquire(cancelled));
    const second = limiter.acquire(kept);
    cancelled.abort('enough');
    expect(limiter.waiting).toBe(1);
    limiter.setMax(1);
    await second;
    expect(await first).toBeInstanceOf(AbortError);
    expect(await first).toMatchObject({ cause: 'enough' });
    expect([limiter.active, abortListeners(kept.signal)]).toEqual([1, 0]);
  });

  it('takes no permit for a signal that has already aborted', async () => {
    const limiter = new Limiter(1);
    await expect(limiter.acquire({ signal: AbortSignal.abort() })).rejects.toThrow(AbortError);
    expect(limiter.active).toBe(0);
  });

  it('keeps a permit that was granted just before the abort', async () => {
    const limiter = new Limiter(0);
    const controller = new AbortController();
    const acquired = limiter.acquire(controller);
    limiter.setMax(1);
    controller.abort();
    (await acquired).release();
    expect(limiter.active).toBe(0);
  });

  it('times out, and leaves no timer after a grant', async () => {
    useFakeClock();
    const limiter = new Limiter(0);
    const late = rejectionOf(limiter.acquire({ timeout: 100 }));
    const patient = limiter.acquire({ timeout: 2 ** 32 });
    await vi.advanceTimersByTimeAsync(99);
    expect(limiter.waiting).toBe(2);
    await vi.advanceTimersByTimeAsync(1);
    expect(await late).toBeInstanceOf(TimeoutError);
    limiter.setMax(Infinity);
    await patient;
    expect(vi.getTimerCount()).toBe(0);
  });

  it('evicts nobody when the cap is lowered, and admits again once below it', async () => {
    const limiter = new Limiter(3);
    const permits = [0, 1, 2].map(() => limiter.tryAcquire()!);
    limiter.setMax(1);
    const next = limiter.acquire();
    permits.pop()!.release();
    permits.pop()!.release();
    expect([await isPending(next), limiter.active, limiter.max]).toEqual([true, 1, 1]);
    permits.pop()!.release();
    expect(await isPending(next)).toBe(false);
  });

  it('wakes all waiters when it closes, and refuses later calls', async () => {
    const limiter = new Limiter(1);
    const permit = await limiter.acquire();
    const waiters = [limiter.acquire(), limiter.acquire()].map(rejectionOf);
    limiter.close('shutdown');
    limiter[Symbol.dispose]();
    for (const error of await Promise.all([...waiters, rejectionOf(limiter.acquire())])) {
      expect(error).toBeInstanceOf(ClosedError);
      expect(error).toMatchObject({ cause: 'shutdown' });
    }
    expect(() => limiter.tryAcquire()).toThrow(ClosedError);
    permit.release();
    expect(limiter).toMatchObject({ closed: true, active: 0, waiting: 0 });
  });

  it('keeps nothing of 100,000 cancelled waiters behind one that stays', async () => {
    const limiter = new Limiter(0);
    const stays = limiter.acquire();
    const before = liveHeap();
    const controller = new AbortController();
    for (let count = 0; count < 100_000; count++) limiter.acquire(controller).catch(() => {});
    expect(limiter.waiting).toBe(100_001);
    controller.abort();
    await turns();
    expect(liveHeap() - before).toBeLessThan(2_000_000);
    limiter.setMax(2);
    await stays;
    expect([limiter.active, limiter.waiting]).toEqual([1, 0]);
  });

  it.each([-1, 1.5, NaN, '2', undefined])('refuses %s as a cap and keeps the old one', (max) => {
    expect(() => new Limiter(max as number)).toThrow(/^max must be/);
    const limiter = new Limiter(3);
    expect(() => limiter.setMax(max as number)).toThrow(/^max must be/);
    expect(limiter.max).toBe(3);
  });

  it('agrees with a plain list under any mix of calls', async () => {
    const step = fc.tuple(fc.constantFrom('acquire', 'release', 'cancel', 'setMax'), fc.nat(4));
    const property = fc.asyncProperty(fc.array(step, { size: 'medium' }), async (steps) => {
      const limiter = new Limiter(2);
      const permits = new Map<AbortController, Permit>();
      const model = { max: 2, active: [] as AbortController[], queue: [] as AbortController[] };
      for (const [action, number] of steps) {
        if (action === 'acquire') {
          const caller = new AbortController();
          model.queue.push(caller);
          limiter.acquire(caller).then(
            (permit) => permits.set(caller, permit),
            () => {},
          );
        } else if (action === 'release') {
          for (const caller of model.active.splice(number, 1)) {
            permits.get(caller)!.release();
            permits.delete(caller);
          }
        } else if (action === 'cancel') model.queue.splice(number, 1)[0]?.abort();
        else limiter.setMax((model.max = number));
        model.active.push(...model.queue.splice(0, model.max - model.active.length));
        await Promise.resolve();
        expect([...permits.keys()].map((caller) => model.active.indexOf(caller))).toEqual([
          ...model.active.keys(),
        ]);
        expect([limiter.active, limiter.waiting]).toEqual([permits.size, model.queue.length]);
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 60 });
  });
});
