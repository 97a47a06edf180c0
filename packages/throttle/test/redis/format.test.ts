// Processes of different releases share these keys. If a test here has to change, so has the format.
import { RedisLink } from '@x/core/internal/redis';
import { until } from '@x/testing';
import { adminOf, describeWithRedis, redisLibraries, startRedis } from '@x/testing/redis';
import { expect, it } from 'vitest';
import { FORMAT, KEYS, SYNC } from '../../src/redis/script.ts';
import { openThrottle, STEM } from './support.ts';

const DAY = 86_400_000;

async function setUp() {
  const server = await startRedis();
  const admin = adminOf(server);
  const client = await redisLibraries[0]!.connect(server);
  const clock = async () => {
    const [seconds, microseconds] = await admin.time();
    return Number(seconds) * 1e6 + Number(microseconds);
  };
  const link = new RedisLink(client, FORMAT, { key: 'test', commandTimeout: 20_000 });
  /** One call by a process whose constructor was given 1,000 B/s. */
  const lease = async (wanted: number, handedBack = 0, extraTime = 0) => {
    const reply = await link.run(SYNC, KEYS, [
      'process',
      1_000,
      20,
      0,
      wanted,
      extraTime * 1000,
      handedBack,
    ]);
    return { bytes: Number(reply[3]), wait: Number(reply[4]) / 1000 };
  };
  return { admin, client, clock, lease };
}

describeWithRedis('format throttle:v1', () => {
  it('is written as documented, on the clock of Redis, and expires', async () => {
    const { admin, client, clock } = await setUp();
    const start = await clock();
    const { throttle } = openThrottle(client);
    await throttle.setRate({ bytesPerSecond: 2.5, burst: 100 });
    await throttle.take(50);
    throttle.close();
    const end = await clock();
    const meanwhile = expect.toSatisfy(
      (time) => /^\d+$/.test(time) && time >= start && time <= end + 5e6,
    );

    expect((await admin.keys('*')).sort()).toEqual([
      'x:throttle:v1:{test}:leases',
      'x:throttle:v1:{test}:processes',
      'x:throttle:v1:{test}:rate',
    ]);
    const [id, seenAt] = await admin.zrange(`${STEM}processes`, '0', '-1', 'WITHSCORES');
    expect(seenAt).toEqual(meanwhile);
    expect(await admin.hgetall(`${STEM}rate`)).toEqual({
      bytesPerSecond: '2.5',
      burst: '100',
      setAt: meanwhile,
      by: id,
    });
    const leases = await admin.hgetall(`${STEM}leases`);
    expect(leases).toEqual({ until: expect.stringMatching(/^\d+$/), at: meanwhile });
    expect(Number(leases.until)).toBeGreaterThanOrEqual(start + 20e6);
    const lives = { rate: DAY, processes: 3_000, leases: 42_000 };
    for (const [name, most] of Object.entries(lives)) {
      expect(await admin.pttl(STEM + name)).toSatisfy((life: number) => life > 0 && life <= most);
    }
  });

  it('is read as another release wrote it, unknown fields and all', async () => {
    const { admin, client, clock, lease } = await setUp();
    const now = await clock();
    const rate = {
      bytesPerSecond: '500',
      burst: '50',
      setAt: '1700000000000000',
      by: 'gone',
      more: 'x',
    };
    await admin.hset(`${STEM}rate`, rate);
    await admin.hset(`${STEM}leases`, { until: now + 60e6, at: now });
    expect((await lease(1)).wait).toSatisfy((wait: number) => wait > 30_000 && wait < 60_000);
    const { throttle } = openThrottle(client);
    await until(() => throttle.bytesPerSecond === 500 && throttle.burst === 50);
    await admin.hset(`${STEM}rate`, { bytesPerSecond: 'Infinity', burst: 'Infinity', setAt: now });
    await throttle.take(1e15);
    expect(await admin.hget(`${STEM}rate`, 'more')).toBe('x');
  });

  it("keeps a constructor's rate for as long as its process lives", async () => {
    const { admin, client } = await setUp();
    await admin.hset(`${STEM}rate`, { bytesPerSecond: 500, burst: 10, setAt: 0, by: 'first' });
    await admin.zadd(`${STEM}processes`, Number.MAX_SAFE_INTEGER, 'first');
    const { throttle } = openThrottle(client, { bytesPerSecond: 9_000 });
    await until(() => throttle.bytesPerSecond === 500);
    await admin.zadd(`${STEM}processes`, 0, 'first');
    await until(() => throttle.bytesPerSecond === 9_000);
    expect(await admin.hget(`${STEM}rate`, 'setAt')).toBe('0');
  });

  it('replaces a rate that makes no sense', async () => {
    const { admin, lease } = await setUp();
    await admin.hset(`${STEM}rate`, { bytesPerSecond: 'fast', burst: 0, setAt: 5 });
    expect(await lease(9_999)).toEqual({ bytes: 25, wait: 0 });
  });

  it('shrinks slices in a long queue, and gives others the time that is handed back', async () => {
    const { admin, clock, lease } = await setUp();
    await lease(0);
    const now = await clock();
    await admin.hset(`${STEM}leases`, { until: now + 60e6, at: now });
    expect((await lease(9_999)).bytes).toBe(1);
    await lease(0, 70_000);
    expect(await lease(10)).toEqual({ bytes: 10, wait: 0 });
  });

  it.each([
    { extraTime: 150, bytes: 175 },
    { extraTime: 60_000, bytes: 1_025 },
  ])('adds $extraTime ms to the slice of a far process, up to a second', async (row) => {
    const { lease } = await setUp();
    expect(await lease(9_999, 0, row.extraTime)).toEqual({ bytes: row.bytes, wait: 0 });
  });

  it('does not shrink that slice for a queue that is no longer than itself', async () => {
    const { admin, clock, lease } = await setUp();
    await lease(0);
    const future = (await clock()) + 3_600e6;
    await admin.hset(`${STEM}leases`, { until: future + 500_000, at: future });
    expect((await lease(9_999, 0, 1_000)).bytes).toBe(1_025);
  });

  it('leases a large burst in halves, and then in slices that stall nobody', async () => {
    const { admin, clock, lease } = await setUp();
    await admin.hset(`${STEM}rate`, { bytesPerSecond: 1_000, burst: 100_000, setAt: 5 });
    expect(await lease(999_999)).toEqual({ bytes: 50_000, wait: 0 });
    const future = (await clock()) + 3_600e6;
    await admin.hset(`${STEM}leases`, { until: future + 100e6, at: future });
    expect(await lease(999_999)).toEqual({ bytes: 250, wait: 250 });
  });

  it.each([
    { name: 'bytes that were leased', rate: 2_000, burst: 100_000, seconds: 25 },
    { name: 'what was left of the burst', rate: 1_000, burst: 80_000, seconds: 30 },
    { name: 'nothing if that is a whole burst', rate: 1_000, burst: 50_000, seconds: 0 },
    { name: 'nothing without a limit', rate: Infinity, burst: Infinity, seconds: 0 },
    { name: 'half a second of a queue', rate: 10, burst: 20, seconds: 2.5, before: 1_000 },
  ])('carries over to a new rate $name', async ({ rate, burst, seconds, before = 100_000 }) => {
    const { admin, client, clock } = await setUp();
    await admin.hset(`${STEM}rate`, { bytesPerSecond: 1_000, burst: before, setAt: 5 });
    const future = (await clock()) + 3_600e6;
    await admin.hset(`${STEM}leases`, { until: future + 50e6, at: future });
    await openThrottle(client).throttle.setRate({ bytesPerSecond: rate, burst });
    const [until, at] = await admin.hmget(`${STEM}leases`, 'until', 'at');
    expect((Number(until) - Number(at)) / 1e6).toBe(seconds);
  });

  it('does not freeze when the clock of Redis goes back', async () => {
    const { admin, clock, lease } = await setUp();
    await lease(0);
    const future = (await clock()) + 3_600e6;
    await admin.hset(`${STEM}leases`, { until: future + 100_000, at: future });
    expect(await lease(20)).toEqual({ bytes: 20, wait: 100 });
  });
});
