import { digestOf, LOOPBACK, seededBytes, temporaryFolder, until } from '@x/testing';
import { behindProxy, describeWithProxy } from '@x/testing/proxies';
import { adminOf, describeWithRedis, startRedis } from '@x/testing/redis';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import http from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';

const main = fileURLToPath(new URL('../dist/service/main.js', import.meta.url));
const FILE = seededBytes(100_000, 1);
const PAYING = { authorization: 'Bearer secret' };

async function startProcess(args: string[], port = 0) {
  const options = `--port ${port} --metrics-port 0 --max 2 --free 200e3 --paying 2e6`.split(' ');
  const child = spawn(process.execPath, [main, ...args, ...options], {
    env: { ...process.env, TOKENS: 'secret' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [line] = await once(child.stdout, 'data');
  const [, served, metricsUrl] = /:(\d+)\/ with metrics at (\S+)/.exec(String(line))!;
  async function metric(name: string) {
    const text = await (await fetch(metricsUrl)).text();
    return Number(new RegExp(`^download_${name}\\S* (\\S+)`, 'm').exec(text)![1]);
  }
  return { child, port: Number(served), metric };
}

async function startService() {
  const [redis, folder] = await Promise.all([startRedis(), temporaryFolder()]);
  await writeFile(join(folder, 'file'), FILE);
  const args = [`redis://${LOOPBACK}:${redis.port}`, folder];
  const [first, second] = await Promise.all([startProcess(args), startProcess(args)]);
  const lines = await readFile(new URL('../src/service/haproxy.cfg', import.meta.url), 'utf8');
  const servers = `${lines}\nserver second ${LOOPBACK}:${second.port}`;
  const port = await behindProxy('haproxy-tcp', first.port, servers);

  async function download(localAddress: string, headers = {}, path = '/file') {
    const request = http.get({ host: LOOPBACK, port, path, localAddress, headers, agent: false });
    const [response] = await once(request, 'response');
    const result = `${response.statusCode}: ${digestOf(await buffer(response))}`;
    return { result, pid: Number(response.headers['x-process']), at: performance.now() };
  }
  return { redis, args, first, second, download };
}

const WHOLE = `200: ${digestOf(FILE)}`;

describeWithRedis('the download service', () => {
  describeWithProxy('haproxy-tcp', 'behind HAProxy', () => {
    it('gives each user the rate of their plan, across both processes', async () => {
      const { redis, first, second, download } = await startService();
      const fourOf = async (...user) => {
        const start = performance.now();
        const results = await Promise.all([1, 2, 3, 4].map(() => download(...user)));
        expect(results.map(({ result }) => result)).toEqual(Array(4).fill(WHOLE));
        expect(new Set(results.map(({ pid }) => pid)).size).toBe(2);
        return performance.now() - start;
      };
      let isOver = false;
      const downloading = fourOf('127.0.0.2').finally(() => (isOver = true));
      // The gauge covers only the last second, so it is read while they download.
      let rate = 0;
      // oxlint-disable-next-line no-unmodified-loop-condition
      while (rate === 0 && !isOver) rate = await first.metric('bandwidth_bytes_per_second');
      const free = await downloading;
      // 1.75 s at one rate, and 0.75 s if each process gave it.
      expect(free).toBeGreaterThan(1_400);
      expect(rate).toBeGreaterThan(0);
      // A busy machine can only make a download slower, so the best of a few counts.
      const paid = [];
      do paid.push(await fourOf('127.0.0.2', PAYING));
      while (paid.at(-1) >= free && paid.length < 3);
      expect(paid.at(-1)).toBeLessThan(free);
      expect((await download('127.0.0.3', {}, '/../file')).result).toMatch(/^404/);

      const keys = await adminOf(redis).keys('*:rate');
      const users = new Set(keys.map((key) => /\{(paying|[^}]*)/.exec(key)![1]));
      expect(users).toEqual(new Set(['free:127.0.0.2', 'free:127.0.0.3', 'paying', 'total']));
      const admitted = [first, second].map(({ metric }) => metric('connection_wait_seconds_count'));
      expect((await Promise.all(admitted)).reduce((a, b) => a + b)).toBe(5 + 4 * paid.length);
    });

    it('loses nothing when a process restarts, with clients downloading and waiting', async () => {
      const { args, first, download } = await startService();
      const results = [];
      let isOver = false;
      const clients = Array.from({ length: 8 }, async (_, index) => {
        // oxlint-disable-next-line no-unmodified-loop-condition
        while (!isOver) results.push(await download(`127.0.0.${index + 2}`).catch(String));
      });
      await vi.waitUntil(async () => (await first.metric('connections_waiting')) > 0, 30_000);
      const stoppedAt = performance.now();
      first.child.kill('SIGTERM');
      expect(await once(first.child, 'exit')).toEqual([0, null]);
      const { child } = await startProcess(args, first.port);
      await until(() => results.some(({ pid }) => pid === child.pid));
      isOver = true;
      await Promise.all(clients);
      expect(results.filter(({ result }) => result !== WHOLE)).toEqual([]);
      const late = results.filter(({ pid, at }) => pid === first.child.pid && at > stoppedAt);
      expect(late.length).toBeGreaterThan(0);
    });
  });
});
