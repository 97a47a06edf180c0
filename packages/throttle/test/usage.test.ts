import { rejectionOf, useFakeClock } from '@x/testing';
import { LimitError, Throttle, ThrottleGroup } from '@x/throttle';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, Greedy } from './support.ts';

beforeEach(useFakeClock);

const FREE = { bytesPerSecond: Infinity };

/** A group with a quota of 1,000 for each key, which the app keeps count of. */
function billed() {
  const used = {};
  const onUsage = vi.fn((key, bytes) => void (used[key] = (used[key] ?? 0) + bytes));
  const make = (key) => new Throttle({ ...FREE, quota: 1000 - (used[key] ?? 0) });
  return { used, onUsage, users: new ThrottleGroup(make, { onUsage }) };
}

function warnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return warn;
}

const fail = () => {
  throw new Error('no database');
};

describe('onUsage', () => {
  it("hears of a busy key's bytes each second, and of the rest at close", async () => {
    const calls = [];
    const onUsage = (key, bytes) => calls.push([key, bytes]);
    const users = new ThrottleGroup({ bytesPerSecond: 10_000 }, { onUsage });
    const stream = new Greedy(users.get('a'));
    users.get('silent');
    await advance(2_500);
    expect(calls.map(([key]) => key)).toEqual(['a', 'a']);
    users.close();
    users.close();
    expect(calls).toHaveLength(3);
    expect(calls.reduce((total, [, bytes]) => total + bytes, 0)).toBe(stream.bytes);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('counts and limits a Throttle that is held while its key is forgotten', async () => {
    const { used, users } = billed();
    const held = users.get('a');
    for (const total of [300, 600, 900]) {
      for (let count = 0; count < 3; count++) await held.take(100);
      await advance(2_100);
      expect([used.a, users.size, vi.getTimerCount()]).toEqual([total, 0, 0]);
    }
    const stream = new Greedy(held);
    expect([await stream.ended, stream.bytes]).toEqual([expect.any(LimitError), 100]);
    held.setQuota(held.quota + 7);
    await held.take(7);
    users.close();
    expect(used.a).toBe(1007);
  });

  it('hears of a closed Throttle before the next is made', async () => {
    const { users } = billed();
    await users.get('a').take(400);
    users.get('a').close();
    expect(users.get('a').quota).toBe(600);
  });

  it.each([fail, async () => fail()])('loses nothing, and no quota, if it fails', async (bad) => {
    const warn = warnings();
    const { used, users, onUsage } = billed();
    const good = onUsage.getMockImplementation();
    onUsage.mockImplementation(bad);
    await users.get('a').take(400);
    await advance(3_100);
    expect([users.size, users.get('a').quotaLeft]).toEqual([0, 600]);
    await users.get('a').take(100);
    onUsage.mockImplementation(good);
    await advance(2_100);
    expect([used.a, warn.mock.calls.length, vi.getTimerCount()]).toEqual([500, 1, 0]);
  });

  it.each(['before', 'after'])('keeps the quota while it waits, counting %s that', async (when) => {
    const { used, users, onUsage } = billed();
    const count = onUsage.getMockImplementation();
    onUsage.mockImplementation(async (key, bytes) => {
      if (when === 'before') count(key, bytes);
      await new Promise((resolve) => setTimeout(resolve, 10_000));
      if (when === 'after') count(key, bytes);
    });
    for (const left of [1000, 600]) {
      expect([users.size, users.get('a').quotaLeft]).toEqual([0, left]);
      await users.get('a').take(400);
      await advance(3_100);
    }
    expect(users.get('a').quotaLeft).toBe(200);
    await advance(10_000);
    expect([used.a, vi.getTimerCount(), users.get('a').quotaLeft]).toEqual([800, 0, 200]);
  });

  it("leaves a forgotten key's quota to the function, whatever setQuota said", async () => {
    const { used, users } = billed();
    await users.get('a').take(1000);
    users.get('a').setQuota(1500);
    await advance(2_100);
    expect(users.get('a').quotaLeft).toBe(0);
    await advance(2_100);
    used.a -= 500;
    expect(users.get('a').quotaLeft).toBe(500);
  });

  it('fails close if it throws, and hears again at the next', async () => {
    warnings();
    const { used, users, onUsage } = billed();
    const good = onUsage.getMockImplementation();
    await users.get('a').take(400);
    onUsage.mockImplementation(fail);
    expect(() => users.close()).toThrow('no database');
    onUsage.mockImplementation(good);
    users.close();
    expect([used.a, vi.getTimerCount()]).toEqual([400, 0]);
  });

  it('may call get, also for a key that is being replaced', async () => {
    let total = 0;
    const seen = [];
    const onUsage = (key, bytes) => ((total += bytes), seen.push(users.get(key)));
    const users = new ThrottleGroup(FREE, { onUsage });
    await users.get('a').take(5);
    users.get('a').close();
    expect(users.get('a')).toBe(seen[0]);
    await users.get('a').take(6);
    users.close();
    expect(total).toBe(11);
  });

  it('is corrected for a cancelled take', async () => {
    let total = 0;
    const onUsage = (_, bytes) => (total += bytes);
    const users = new ThrottleGroup({ bytesPerSecond: 1000 }, { onUsage });
    const cancelled = rejectionOf(users.get('a').take(1e6, { timeout: 1_500 }));
    await advance(5_000);
    await cancelled;
    expect([total, users.size]).toEqual([0, 0]);
  });

  it('is refused where it could not count', () => {
    const [shared, onUsage] = [new Throttle(FREE), () => {}];
    expect(() => new ThrottleGroup(() => shared, { onUsage }).get('a')).toThrow(/With onUsage/);
    expect(() => new ThrottleGroup({ ...FREE, onUsage })).toThrow(/second argument/);
    expect(() => new ThrottleGroup(FREE, { onUsage: 5 })).toThrow(/onUsage must/);
  });
});

it.each([
  ['options', { ...FREE, quota: 1000 }, undefined],
  ['options and onUsage', { ...FREE, quota: 1000 }, () => {}],
  ['a function alone', () => new Throttle({ ...FREE, quota: 1000 }), undefined],
])("keeps a forgotten key's quota, given %s", async (_, each, onUsage) => {
  const users = new ThrottleGroup(each, { onUsage });
  await users.get('a').take(600);
  await advance(2_100);
  expect([users.size, users.get('a').quotaLeft, users.get('b').quotaLeft]).toEqual([0, 400, 1000]);
  users.get('a').setQuota(1500);
  users.get('b').setQuota(Infinity);
  await users.get('a').take(100);
  users.get('a').close();
  await advance(2_100);
  expect([users.get('a').quota, users.get('a').quotaLeft]).toEqual([1500, 800]);
  expect(users.get('b').quota).toBe(Infinity);
});
