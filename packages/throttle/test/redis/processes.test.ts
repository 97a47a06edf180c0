import { adminOf, describeWithRedis, type RedisServer, startRedis } from '@x/testing/redis';
import type { Rate } from '@x/throttle';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { sum } from '../support.ts';

const RATE = 200_000;
const PATIENTLY = { timeout: 30_000, interval: 100 };

async function startWorker({ port }: RedisServer, library: string, chunkSize = 65_536) {
  const args = [library, port, RATE, chunkSize].map(String);
  const child = fork(new URL('worker.js', import.meta.url), args, { execArgv: [] });
  const kill = () => void child.kill('SIGKILL');
  onTestFinished(kill);
  await once(child, 'message');
  async function ask(rate?: Rate): Promise<{ bytesPassed: number; bytesPerSecond: number }> {
    child.send({ rate });
    return (await once(child, 'message'))[0];
  }
  return { ask, kill };
}

describeWithRedis('RedisThrottle in several processes', () => {
  it('keeps their total to the limit, shares it out, and calls Redis little', async () => {
    const server = await startRedis();
    const admin = adminOf(server);
    const workers = await Promise.all([
      startWorker(server, 'ioredis'),
      startWorker(server, 'node-redis', 100),
      startWorker(server, 'node-redis'),
    ]);
    const passed = () => Promise.all(workers.map(async ({ ask }) => (await ask()).bytesPassed));
    const start = performance.now();
    await admin.config('RESETSTAT');
    const before = await passed();
    const shares = await vi.waitUntil(async () => {
      const since = (await passed()).map((bytes, index) => bytes - before[index]!);
      return sum(since) > 2 * RATE && since;
    }, PATIENTLY);
    const calls = Number(/cmdstat_evalsha:calls=(\d+)/.exec(await admin.info('commandstats'))![1]);
    const seconds = (performance.now() - start) / 1000;
    // Each may have had two leases in hand at the start.
    expect(sum(shares)).toBeLessThan(RATE * (seconds + 0.2));
    expect(Math.min(...shares)).toBeGreaterThan(sum(shares) / 6);
    expect(calls / seconds).toBeLessThan(200);
  });

  it("spreads a changed rate, which outlives every worker's restart", async () => {
    const server = await startRedis();
    const workers = await Promise.all(
      ['ioredis', 'node-redis'].map((name) => startWorker(server, name)),
    );
    await workers[0]!.ask({ bytesPerSecond: 3_000 });
    await vi.waitUntil(async () => (await workers[1]!.ask()).bytesPerSecond === 3_000, PATIENTLY);
    for (const { kill } of workers) kill();
    const restarted = await startWorker(server, 'node-redis');
    expect((await restarted.ask()).bytesPerSecond).toBe(3_000);
  });
});
