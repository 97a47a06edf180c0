import { destroyedAfterTest, until } from '@x/testing';
import { describeWithRedis, startRedis } from '@x/testing/redis';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const main = fileURLToPath(new URL('../dist/cluster/main.js', import.meta.url));

const onRedis = ({ port }: { port: number }): string => `redis://127.0.0.1:${port}`;

async function start(store: string, ...options: string[]) {
  const child = spawn(process.execPath, [main, store, '--port', '0', '--workers', '2', ...options]);
  // Workers exit when their primary is gone.
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (chunk) => (output += String(chunk)));
  child.stderr.on('data', (chunk) => (output += String(chunk)));
  const workers = () => [...output.matchAll(/Worker (\d+) serves http:\/\/127.0.0.1:(\d+)/g)];
  await until(() => workers().length === 2 || child.exitCode !== null);
  if (child.exitCode !== null) throw new Error(`The example did not start:\n${output}`);
  const port = Number(workers()[0]![2]);
  /** Types `command` until the answer holds `text`. */
  const untilAnswer = (command: string, text: string) =>
    vi.waitUntil(() => output.includes(text) || void child.stdin.write(`${command}\n`), {
      timeout: 30_000,
      interval: 100,
    });
  return { child, port, workers, untilAnswer };
}

async function download(port: number, length: number) {
  const request = http.get({ host: '127.0.0.1', port, path: `/${length}`, agent: false });
  const [response] = await once(request, 'response');
  return { worker: response.headers['x-worker'], length: (await buffer(response)).length };
}

function defineForStore(openStore: () => Promise<string>): void {
  it('keeps all workers to one rate, and stops cleanly', async () => {
    const { child, port } = await start(await openStore(), '--rate', '400000');
    const startedAt = performance.now();
    const results = await Promise.all([0, 1, 2, 3, 4, 5].map(() => download(port, 100_000)));
    // 1.5 s when shared, and half that if each worker had the rate to itself.
    expect(performance.now() - startedAt).toBeGreaterThan(1100);
    expect(results.map(({ length }) => length)).toEqual(Array(6).fill(100_000));
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  it('keeps them to one cap, which can be changed and outlives a worker', async () => {
    const { port, workers, untilAnswer } = await start(await openStore(), '--max', '2');
    const connect = () => destroyedAfterTest(net.connect(port, '127.0.0.1').on('error', () => {}));
    const sockets = [0, 1, 2, 3, 4].map(connect);
    await untilAnswer('status', '2 of 2 connections, 3 waiting');
    await untilAnswer('max 4', '4 of 4 connections, 1 waiting');
    await untilAnswer('max lots', 'RangeError: max must be');
    for (const socket of sockets) socket.destroy();
    await untilAnswer('rate 5000000', '0 of 4 connections, 0 waiting, 5000000 B/s');

    process.kill(Number(workers()[0]![1]), 'SIGKILL');
    await until(() => workers().length === 3);
    const successor = workers()[2]![1];
    await vi.waitUntil(async () => (await download(port, 1)).worker === successor, 30_000);
    const later = [0, 1, 2, 3, 4].map(connect);
    await untilAnswer('status', '4 of 4 connections, 1 waiting, 5000000 B/s');
    expect(later.filter(({ destroyed }) => destroyed)).toEqual([]);
  });

  it('serves those who wait before it stops', async () => {
    const { child, port, untilAnswer } = await start(await openStore(), '--max', '0');
    const downloads = Promise.all(Array.from({ length: 6 }, () => download(port, 100_000)));
    await untilAnswer('status', '0 of 0 connections, 6 waiting');
    await untilAnswer('max 1', 'of 1 connections');
    const exited = once(child, 'exit');
    child.kill('SIGTERM');
    expect((await downloads).map(({ length }) => length)).toEqual(Array(6).fill(100_000));
    expect(await exited).toEqual([0, null]);
  });

  it('fails no download when a worker retires', async () => {
    const { port, workers, untilAnswer } = await start(await openStore(), '--max', '0');
    const downloads = Promise.all(Array.from({ length: 8 }, () => download(port, 100_000)));
    await untilAnswer('status', '0 of 0 connections, 8 waiting');
    process.kill(Number(workers()[0]![1]), 'SIGTERM');
    await untilAnswer('max 1', 'of 1 connections');
    expect((await downloads).map(({ length }) => length)).toEqual(Array(8).fill(100_000));
  });
}

describe('the cluster example, with its primary', () => defineForStore(async () => 'primary'));

describeWithRedis('the cluster example, with Redis', () => {
  defineForStore(async () => onRedis(await startRedis()));

  it('goes on serving while Redis is down', async () => {
    const redis = await startRedis();
    const { port } = await start(onRedis(redis));
    await redis.kill();
    expect(await download(port, 50_000)).toMatchObject({ length: 50_000 });
  });
});

it('the cluster example says how to call it', () => {
  const { status, stderr } = spawnSync(process.execPath, [main], { encoding: 'utf8' });
  expect([status, stderr.slice(0, 6)]).toEqual([2, 'Usage:']);
});
