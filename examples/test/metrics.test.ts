import { watchServer } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { RedisLimiter } from '@x/limit-listener/redis';
import { destroyedAfterTest, listen, LOOPBACK, messagesOn, until, useFakeClock } from '@x/testing';
import { describeWithRedis, redisLibraries, startRedis } from '@x/testing/redis';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { fileURLToPath } from 'node:url';
import { Registry } from 'prom-client';
import { expect, it, onTestFinished, vi } from 'vitest';
import { collectMetrics } from '../src/metrics/metrics.ts';

async function measured(options) {
  const [server, registry] = [net.createServer(), new Registry()];
  const limit = limitServer(server, options);
  const watch = watchServer(server, { idleTimeout: 1000 });
  onTestFinished(collectMetrics(registry, { server, limit, watch }));
  const port = await listen(server);
  const connect = () => destroyedAfterTest(net.connect(port, LOOPBACK).on('error', () => {}));
  return { limit, connect, scrape: async () => (await registry.metrics()).split('\n') };
}

it('the metrics tell of waits, refusals and idle closes, each of its own server', async () => {
  useFakeClock();
  const { limit, connect, scrape } = await measured({ max: 1, maxWaiting: 2 });
  const other = await measured({ max: 1 });
  for (let count = 0; count < 4; count++) connect();
  await until(() => limit.refused === 1);
  await vi.advanceTimersByTimeAsync(1100);
  await until(() => limit.admitted === 2);
  expect(await scrape()).toEqual(
    expect.arrayContaining([
      'connections_max 1',
      'connections_active 1',
      'connections_waiting 1',
      'connections_watched 1',
      'connection_wait_seconds_bucket{le="0"} 1',
      'connection_wait_seconds_bucket{le="0.5"} 1',
      'connection_wait_seconds_bucket{le="2.5"} 2',
      'connections_refused_total{reason="queue-full"} 1',
      'connections_idle_closed_total{direction="both",kind="idle"} 1',
    ]),
  );
  expect(await other.scrape()).toContain('connection_wait_seconds_count 0');
});

describeWithRedis('the metrics', () => {
  it('count an outage of Redis once, and its end is published', async () => {
    const redis = await startRedis();
    const client = await redisLibraries[0]!.connect(redis);
    const limiter = new RedisLimiter(client, { key: 'api', max: 1, commandTimeout: 300 });
    onTestFinished(() => limiter.close());
    await limiter.acquire();
    const { scrape } = await measured({ limiter });
    const [outages, recoveries] = [messagesOn('x:redis:outage'), messagesOn('x:redis:recovery')];
    redis.freeze();
    await until(() => outages.length > 0);
    expect(outages).toMatchObject([{ kind: 'limit', key: 'api', error: { code: 'ERR_TIMEOUT' } }]);
    expect(await scrape()).toContain('redis_outages_total{kind="limit"} 1');
    redis.thaw();
    await until(() => recoveries.length > 0);
    expect(recoveries[0]).toEqual({ kind: 'limit', key: 'api' });
  });
});

it('the metrics example is scraped at its cap, and serves its waiters at SIGTERM', async () => {
  const main = fileURLToPath(new URL('../dist/metrics/main.js', import.meta.url));
  const child = spawn(process.execPath, [main, '--port=0', '--metrics-port=0', '--max=1']);
  onTestFinished(() => void child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  const [url, metricsUrl] = String(await once(child.stdout, 'data')).match(/http\S+/g)!;
  // It holds the only slot until it leaves.
  const holder = destroyedAfterTest(net.connect(Number(new URL(url).port), LOOPBACK));
  await once(holder, 'connect');
  const answers = [0, 1, 2].map(async () => (await fetch(url)).text());
  const scrape = async () => (await fetch(metricsUrl!)).text();
  await vi.waitUntil(async () => (await scrape()).includes('connections_waiting 3\n'), 30_000);
  child.kill('SIGTERM');
  holder.destroy();
  expect(await Promise.all(answers)).toEqual(Array(3).fill('hello\n'));
  expect(await exited).toEqual([0, null]);
});
