import { useFakeClock } from '@x/testing';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Flow } from '../src/schedule/flow.ts';
import { Group } from '../src/schedule/group.ts';
import { Share } from '../src/schedule/share.ts';
import { advance } from './support.ts';

beforeEach(useFakeClock);

const newGroup = () =>
  new Group(() => new Share({ bytesPerSecond: 1_000, burst: 1_000 }, undefined));

/** Spends `count` tokens of `key` and leaves. Gives the share that it had. */
function visit(group: Group, key: unknown, count = 0): Share {
  const share = group.hold(key);
  new Flow(share).take(count);
  group.release(key);
  return share;
}

describe('a group', () => {
  it('keeps a key until its own bucket has refilled, whoever left before it', async () => {
    const group = newGroup();
    const [heavy, light] = [visit(group, 'heavy', 900), visit(group, 'light', 100)];
    const kept = () => [visit(group, 'heavy') === heavy, visit(group, 'light') === light];
    await advance(99);
    expect(kept()).toEqual([true, true]);
    await advance(2);
    expect(kept()).toEqual([true, false]);
    await advance(800);
    expect(kept()).toEqual([false, false]);
  });

  it('keeps a key that came back for as long as it is held', async () => {
    const group = newGroup();
    const share = visit(group, 'a', 100);
    group.hold('a');
    await advance(5_000);
    expect([visit(group, 'a') === share, group.held]).toEqual([true, 1]);
  });

  it('applies a new rate to keys that are refilling', async () => {
    const group = newGroup();
    const share = visit(group, 'a', 100);
    group.update((each) => each.setRate({ bytesPerSecond: 10, burst: 1_000 }));
    await advance(9_000);
    expect(visit(group, 'a')).toBe(share);
  });

  it('has one timer for many keys, and past a bound forgets those that owe least', async () => {
    const group = newGroup();
    const [heavy, light] = [visit(group, 'heavy', 900), visit(group, 'light', 1)];
    for (let key = 0; key < 50_000; key++) visit(group, key, 10);
    expect([visit(group, 'heavy') === heavy, visit(group, 'light') === light]).toEqual([
      true,
      false,
    ]);
    expect(vi.getTimerCount()).toBe(1);
    await advance(901);
    expect(vi.getTimerCount()).toBe(0);
  });
});
