import { AbortError, ClosedError, Limiter, LimiterGroup } from '@x/limit-listener';
import { isPending, until } from '@x/testing';
import fc from 'fast-check';
import http from 'node:http';
import net from 'node:net';
import { describe, expect, it } from 'vitest';
import { limited } from './support.ts';

describe('a LimiterGroup', () => {
  it('caps each key apart, and forgets one that holds and awaits nothing', async () => {
    const group = new LimiterGroup(1);
    expect([group.get('idle') instanceof Limiter, group.size]).toEqual([true, 0]);
    const [a, b] = [group.get('a').tryAcquire(), group.get('b').tryAcquire()];
    expect(group.get('a').tryAcquire()).toBeUndefined();
    expect(group.get('a')).toBe(group.get('a'));
    const next = group.get('a').acquire();
    expect(group).toMatchObject({ size: 2, waiting: 1 });
    a.release();
    b.release();
    expect(group.size).toBe(1);
    (await next).release();
    expect(group).toMatchObject({ size: 0, waiting: 0 });
  });

  it('holds the cap through a limiter that was kept while its key was forgotten', async () => {
    const group = new LimiterGroup(1);
    const kept = group.get('a');
    kept.tryAcquire().release();
    await Promise.resolve();
    const permit = group.get('a').tryAcquire();
    expect(kept.tryAcquire()).toBeUndefined();
    const next = kept.acquire();
    expect(kept).toMatchObject({ max: 1, active: 1, waiting: 1 });
    permit.release();
    await next;
    expect(group.get('a').tryAcquire()).toBeUndefined();
  });

  it('keeps nothing of a call that failed or was cancelled', async () => {
    const group = new LimiterGroup(0);
    const controller = new AbortController();
    const cancelled = group.get('a').acquire({ signal: controller.signal });
    controller.abort();
    await expect(cancelled).rejects.toThrow(AbortError);
    await expect(group.get('b').acquire({ timeout: -1 })).rejects.toThrow(RangeError);
    expect(group.get('c').tryAcquire()).toBeUndefined();
    expect(group).toMatchObject({ size: 0, waiting: 0 });
  });

  it('changes the cap of all keys, or of none if one is refused', async () => {
    expect(() => new LimiterGroup(-1)).toThrow(RangeError);
    const group = new LimiterGroup((key) => key.length);
    const waiting = ['a', 'a', 'bb'].map((key) => group.get(key).acquire())[1];
    expect(() => group.setMax((key) => (key === 'a' ? 5 : -1))).toThrow('max must be');
    expect([await isPending(waiting), group.get('ccc').max]).toEqual([true, 3]);
    group.setMax(2);
    await waiting;
    expect(group.get('ccc').max).toBe(2);
  });

  it("remembers a key's own cap until it is set back", () => {
    const group = new LimiterGroup(1);
    group.get('a').setMax(0);
    group.setMax(2);
    expect([group.get('a').tryAcquire(), group.size]).toEqual([undefined, 1]);
    group.get('a').setMax(2);
    expect(group.size).toBe(0);
  });

  it('opens a closed key again once its permits are back', async () => {
    const group = new LimiterGroup(1);
    const [closed, other] = [group.get('a'), group.get('a')];
    const [permit, waiting] = [other.tryAcquire(), other.acquire()];
    closed.close('banned');
    await expect(waiting).rejects.toMatchObject({ cause: 'banned' });
    expect(() => other.tryAcquire()).toThrow(ClosedError);
    permit.release();
    expect([group.size, closed.closed, other.closed]).toEqual([0, true, false]);
    await expect(closed.acquire()).rejects.toThrow(ClosedError);
    expect(other.tryAcquire()).toBeDefined();
  });

  it('acts as one lasting Limiter for each key, whichever of its limiters is used', () => {
    const step = fc.tuple(fc.constantFrom('get', 'take', 'release'), fc.nat(20));
    const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const [group, models] = [new LimiterGroup(2), [0, 1, 2].map(() => new Limiter(2))];
      const [kept, permits] = [[{ key: 0, limiter: group.get(0) }], []];
      for (const [action, n] of steps) {
        const { key, limiter } = kept[n % kept.length];
        if (action === 'get') kept.push({ key: n % 3, limiter: group.get(n % 3) });
        else if (action === 'take') permits.push([limiter.tryAcquire(), models[key].tryAcquire()]);
        else permits[n % permits.length]?.forEach((permit) => permit?.release());
        expect(limiter.active).toBe(models[key].active);
        expect(group.size).toBe(models.filter(({ active }) => active > 0).length);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it('gives a limiter that servers can share', async () => {
    const group = new LimiterGroup(1);
    const a = await limited(net.createServer(), { limiter: group.get('tenant') });
    const b = await limited(http.createServer(), { limiter: group.get('tenant') });
    const first = await a.join();
    await b.join();
    expect(b.limit.waiting).toBe(1);
    first.socket.destroy();
    await until(() => b.limit.active === 1);
  });
});
