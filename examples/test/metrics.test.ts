import { watchServer } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { RedisLimiter } from '@x/limit-listener/redis';
import { destroyedAfterTest, listen, LOOPBACK, messagesOn, until, useFakeClock } from '@x/testing';
import { describeWithRedis, redisLibraries, startRedis } from '@x/testing/redis';
import { Throttle } from '@x/throttle';
import { throttleServer } from '@x/throttle/node';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { fileURLToPath } from 'node:url';
import { Registry } from 'prom-client';
import { expect, it, onTestFinished, vi } from 'vitest';
import { collectMetrics } from '../src/metrics/metrics.ts';

async function guarded(options) {
  const server = net.createServer((socket) => socket.on('error', () => {}));
  const limit = limitServer(server, options);
  const watch = watchServer(server, { idleTimeout: 1000 });
  const port = await listen(server);
  const connect = () => destroyedAfterTest(net.connect(port, LOOPBACK).on('error', () => {}));
  return { server, limit, watch, connect };
}

function scraper(measured) {
  const registry = new Registry();
  onTestFinished(collectMetrics(registry, measured));
  return async () => (await registry.metrics()).split('\n');
}

it('the metrics tell of waits, refusals and idle closes, each of its own server', async () => {
  useFakeClock();
  const busy = await guarded({ max: 1, maxWaiting: 2 });
  const { server, limit } = await guarded({ max: 7 });
  const unmeasured = await guarded({ max: 0, maxWaiting: 0 });
  const scrape = scraper({ prefix: 'app_', servers: { busy, quiet: { server, limit } } });
  for (const each of [busy, busy, busy, busy, unmeasured]) each.connect();
  await until(() => busy.limit.refused + unmeasured.limit.refused === 2);
  await vi.advanceTimersByTimeAsync(1100);
  await until(() => busy.limit.admitted === 2);
  const lines = await scrape();
  expect(lines).toEqual(
    expect.arrayContaining([
      'app_connections_max{server="busy"} 1',
      'app_connections_max{server="quiet"} 7',
      'app_connections_active{server="busy"} 1',
      'app_connections_waiting{server="busy"} 1',
      'app_connections_watched{server="busy"} 1',
      'app_connection_wait_seconds_bucket{le="0",server="busy"} 1',
      'app_connection_wait_seconds_bucket{le="0.5",server="busy"} 1',
      'app_connection_wait_seconds_bucket{le="2.5",server="busy"} 2',
      'app_connection_wait_seconds_count{server="quiet"} 0',
      'app_connections_idle_closed_total{server="busy",direction="both",kind="idle"} 1',
    ]),
  );
  expect(lines.filter((line) => line.startsWith('app_connections_refused'))).toEqual([
    'app_connections_refused_total{server="busy",reason="queue-full"} 1',
  ]);
});

it('the metrics tell of bandwidth, and a second scrape counts no byte again', async () => {
  const [sent, free] = [1e9, Infinity].map((bytesPerSecond) => new Throttle({ bytesPerSecond }));
  const { server, connect } = await guarded({ max: 1 });
  throttleServer(
    server.on('connection', (socket) => socket.end(Buffer.alloc(5000))),
    { write: sent },
  );
  const scrape = scraper({ servers: {}, throttles: { sent, free } });
  await once(connect().resume(), 'end');
  await scrape();
  expect(await scrape()).toEqual(
    expect.arrayContaining([
      '# TYPE bandwidth_bytes_total counter',
      'bandwidth_bytes_total{throttle="sent"} 5000',
      'bandwidth_bytes_per_second{throttle="free"} 0',
      'bandwidth_max_bytes_per_second{throttle="sent"} 1000000000',
      'bandwidth_max_bytes_per_second{throttle="free"} +Inf',
    ]),
  );
});

describeWithRedis('the metrics', () => {
  it('count an outage of Redis once, and its end is published', async () => {
    const redis = await startRedis();
    const client = await redisLibraries[0]!.connect(redis);
    const limiter = new RedisLimiter(client, { key: 'api', max: 1, commandTimeout: 300 });
    onTestFinished(() => limiter.close());
    await limiter.acquire();
    const scrape = scraper({ servers: { api: await guarded({ limiter }) } });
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
  await vi.waitUntil(
    async () => (await scrape()).includes('hello_connections_waiting{server="http"} 3\n'),
    30_000,
  );
  child.kill('SIGTERM');
  holder.destroy();
  expect(await Promise.all(answers)).toEqual(Array(3).fill('hello\n'));
  expect(await exited).toEqual([0, null]);
});
