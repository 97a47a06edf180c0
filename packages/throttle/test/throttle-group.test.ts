import { liveHeap, rejectionOf, until, useFakeClock } from '@x/testing';
import { ClosedError, Throttle, ThrottleGroup } from '@x/throttle';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Share } from '../src/schedule/share.ts';
import { about, advance, Greedy, lapsOf } from './support.ts';

beforeEach(useFakeClock);

const RATE = { bytesPerSecond: 100_000 };

describe('a ThrottleGroup', () => {
  it('gives each key one rate, and equal parts of a busy parent', async () => {
    const parent = new Throttle({ bytesPerSecond: 1e6 });
    const users = new ThrottleGroup({ ...RATE, parent });
    const streams = ['a', 'a', 'b'].map((key) => new Greedy(users.get(key)));
    expect(await lapsOf(streams, 3_000)).toEqual([150e3, 150e3, 300e3].map((n) => about(n)));
    parent.setRate({ bytesPerSecond: 100_000 });
    expect(await lapsOf(streams, 2_000)).toEqual([50e3, 50e3, 100e3].map((n) => about(n, 0.06)));
    expect(users.size).toBe(2);
  });

  it('forgets a key once it is unused and refilled, and not while it is paused', async () => {
    const users = new ThrottleGroup({ bytesPerSecond: 1_000, burst: 3_000 });
    expect(users.get('idle')).toBe(users.get('idle'));
    await users.get('spent').take(2_500);
    users.get('paused').pause();
    const sizes = [];
    for (const time of [990, 20, 1_480, 20, 10_000]) sizes.push((await advance(time), users.size));
    expect(sizes).toEqual([3, 2, 2, 1, 1]);
    users.get('paused').resume();
    await advance(2_000);
    expect([users.size, vi.getTimerCount()]).toEqual([0, 0]);
  });

  it.each([false, true])('has one allowance for old and new, with a parent: %s', async (under) => {
    const parent = under ? new Throttle({ bytesPerSecond: 1e6 }) : undefined;
    const users = new ThrottleGroup({ ...RATE, parent });
    const old = users.get('a');
    const child = new Throttle({ parent: old });
    for (let generation = 0; generation < 3; generation++) {
      await advance(2_100);
      expect(users.size).toBe(0);
      const streams = [new Greedy(old), new Greedy(child), new Greedy(users.get('a'))];
      expect(await lapsOf(streams, 3_000)).toEqual(streams.map(() => about(100_000, 0.05)));
      await Promise.all(streams.map(({ stop }) => stop()));
    }
    if (parent) expect(parent.bytesPassed).toEqual(about(900_000));
  });

  it("puts a stream that has stalled under its key's next Throttle", async () => {
    let bytesPerSecond = 1_000;
    const users = new ThrottleGroup(() => new Throttle({ bytesPerSecond }));
    const old = users.get('a');
    const reader = old.reader(new Uint8Array(1e6));
    expect(await reader.read()).toHaveLength(20);
    await advance(1_100);
    bytesPerSecond = 50_000;
    expect(await reader.read()).toHaveLength(1_000);
    expect([users.get('a').bytesPassed, old.bytesPassed]).toEqual([1_000, 1_020]);
  });

  it('lets a forgotten Throttle control its key', async () => {
    const users = new ThrottleGroup(RATE);
    const old = users.get('a');
    await advance(1_100);
    const stream = new Greedy(users.get('a'));
    old.setRate({ bytesPerSecond: 10_000 });
    expect([users.get('a').bytesPerSecond, old.bytesPerSecond]).toEqual([10_000, 10_000]);
    old.close();
    expect(await stream.ended).toBeInstanceOf(ClosedError);
    await expect(users.get('a').take(1)).resolves.toBeUndefined();
    expect(await rejectionOf(old.take(1))).toBeInstanceOf(ClosedError);
  });

  it('closes all its Throttles, forgotten ones too, and not the parent', async () => {
    const parent = new Throttle(RATE);
    const users = new ThrottleGroup({ parent });
    const old = users.get('a');
    await advance(1_100);
    const stream = new Greedy(users.get('b'));
    users.close('done');
    expect(await stream.ended).toMatchObject({ cause: 'done' });
    expect(await rejectionOf(old.take(1))).toBeInstanceOf(ClosedError);
    expect(() => users.get('c')).toThrow(ClosedError);
    expect([await parent.take(0), users.size, vi.getTimerCount()]).toEqual([undefined, 0, 0]);
  });

  it('leaves alone a Throttle that its factory only lends', async () => {
    const shared = new Throttle(RATE);
    const stream = new Greedy(shared);
    const users = new ThrottleGroup(() => shared);
    expect([users.get('a'), users.get('b')]).toEqual([shared, shared]);
    await advance(1_100);
    expect(users.size).toBe(0);
    users.get('a');
    users.close();
    expect(await lapsOf([stream])).toEqual([about(100_000)]);
  });

  it('fails the bytes of a forgotten Throttle if the factory then throws', async () => {
    const failure = new Error('no such user');
    const create = vi.fn(() => new Throttle(RATE));
    const old = new ThrottleGroup(create).get('a');
    await advance(1_100);
    create.mockImplementation(() => {
      throw failure;
    });
    expect(await rejectionOf(old.take(1))).toMatchObject({ cause: failure });
  });

  it('names a bad argument', () => {
    expect(() => new ThrottleGroup({ bytesPerSecond: 0 })).toThrow(/bytesPerSecond must/);
    expect(() => new ThrottleGroup(new Throttle(RATE))).toThrow(/options must/);
    expect(() => new ThrottleGroup(() => 5).get('a')).toThrow(
      /factory's result must be a Throttle/,
    );
    let one;
    const users = new ThrottleGroup(() => (one ??= new Throttle(RATE)));
    users.get('a');
    expect(() => users.get('b')).toThrow(/new Throttle each time/);
  });

  it.each([
    { burst: undefined, pieces: 2 },
    { burst: 4_000, pieces: 6 },
  ])('passes each of 500 keys $pieces pieces in 240 ms at a burst of $burst', async (row) => {
    const users = new ThrottleGroup({ ...RATE, burst: row.burst });
    const throttles = Array.from({ length: 500 }, (_, key) => users.get(key));
    const takes = Promise.allSettled(throttles.map((throttle) => throttle.take(1e9)));
    await advance(480);
    const before = throttles.map(({ bytesPassed }) => bytesPassed);
    const seen = new Set([before[0]]);
    for (let step = 0; step < 24; step++) seen.add((await advance(10), throttles[0].bytesPassed));
    const laps = throttles.map(({ bytesPassed }, key) => bytesPassed - before[key]);
    expect([Math.min(...laps), Math.max(...laps)]).toEqual([about(24e3, 0.01), about(24e3, 0.01)]);
    expect(seen.size - 1).toBe(row.pieces);
    users.close();
    await takes;
  });

  it.each([0, 1, 3])(
    'closes a stream of a key that was forgotten %i times meanwhile',
    async (times) => {
      const users = new ThrottleGroup(RATE);
      const [quiet, child] = [users.get('a'), new Throttle({ parent: users.get('a') })];
      const readers = [quiet, child, users.get('b')].map((each) => each.reader(new Uint8Array(9)));
      for (let left = times; left > 0; left--, users.get('a')) await advance(2_100);
      const reason = new Error('banned');
      users.get('a').close(reason);
      await advance(2_100);
      for (const reader of readers.slice(0, 2)) {
        expect(await rejectionOf(reader.read())).toMatchObject({
          name: 'ClosedError',
          cause: reason,
        });
      }
      expect(await readers[2].read()).toHaveLength(9);
      expect(await users.get('a').reader(new Uint8Array(9)).read()).toHaveLength(9);
    },
  );

  it('keeps nothing of forgotten keys whose streams are gone', async () => {
    const users = new ThrottleGroup(RATE);
    const before = liveHeap();
    for (let key = 0; key < 30_000; key++) await users.get(key).take(1);
    await advance(2_100);
    await until(() => liveHeap() - before < 1e6);
    expect(users.size).toBe(0);
  });

  it('looks at only a few keys for a new one, however many are in use', async () => {
    const users = new ThrottleGroup(RATE);
    for (let key = 0; key < 50_010; key++) users.get(key).pause();
    await advance(10);
    const looks = vi.spyOn(Share.prototype, 'fill');
    onTestFinished(() => looks.mockRestore());
    users.get('new');
    expect(looks.mock.calls.length).toBeLessThan(50);
  });

  it('has nothing left of more keys than it keeps, and keeps a busy one through them', async () => {
    const users = new ThrottleGroup({ ...RATE, parent: new Throttle({ bytesPerSecond: 1e9 }) });
    const before = liveHeap();
    const busy = users.get('busy');
    const stream = new Greedy(busy);
    await advance(10);
    for (let key = 0; key < 60_000; key++) users.get(key);
    expect(users.size).toBeLessThan(50_100);
    expect(users.get('busy')).toBe(busy);
    await stream.stop();
    await advance(2_100);
    expect([users.size, vi.getTimerCount()]).toEqual([0, 0]);
    expect(liveHeap() - before).toBeLessThan(1e6);
  });
});
