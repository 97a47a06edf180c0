// What a test can have a process of its cluster do, on the built package.
import cluster from 'node:cluster';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { connectRedis } from '../../../testing/src/redis/connect.js';
import { ClusterLimiter, serveLimiters } from '../../dist/cluster.js';
import { limitServer } from '../../dist/index.js';
import { RedisLimiter } from '../../dist/redis.js';

let client;
let limiter;
let jobs = 0;
const permits = [];

const times = (count, task) => Promise.all(Array.from({ length: count }, task));
/** Microseconds on a clock that all processes of a machine share. */
const timestamp = () => Number(process.hrtime.bigint() / 1000n);

export const serve = serveLimiters;

export async function connect(port) {
  client = await connectRedis('ioredis', port);
}

export function open(max, key = 'test') {
  limiter = client
    ? new RedisLimiter(client, { key, max, commandTimeout: 20_000, leaseTime: 3000 })
    : new ClusterLimiter({ key, max });
}

export const close = () => limiter.close();
export const setMax = (max) => limiter.setMax(Number(max));
export const state = () => ({
  max: String(limiter.max),
  active: limiter.active,
  waiting: limiter.waiting,
});

export async function acquire(count = 1) {
  await times(count, async () => permits.push(await limiter.acquire()));
}

export async function tryAcquire() {
  const permit = await limiter.tryAcquire();
  if (permit) permits.push(permit);
  return permit !== undefined;
}

export function release() {
  for (const permit of permits.splice(0)) permit.release();
}

/** Gives when each of `count` callers held its permit. Every seventh gives up soon. */
export async function work(count) {
  const spans = await times(count, async (_, index) => {
    const permit = await limiter.acquire(index % 7 ? {} : { timeout: index }).catch(() => {});
    if (!permit) return [];
    const from = timestamp();
    await setTimeout(2);
    const span = [from, timestamp()];
    permit.release();
    return [span];
  });
  return spans.flat();
}

/** Keeps `count` callers taking a permit for a millisecond each, again and again. */
export function keepWorking(count) {
  void times(count, async () => {
    for (;;) {
      const permit = await limiter.acquire();
      await setTimeout(1);
      permit.release();
      jobs++;
    }
  });
}

export const jobsDone = () => jobs;

/** Uses `count` keys once each. */
export async function churn(prefix, count) {
  await times(count, async (_, index) => {
    const each = new ClusterLimiter({ key: `${prefix} ${index}`, max: 1 });
    await each.acquire();
    await each.close();
  });
}

/** A limited server that greets each client with its pid. Gives the port. */
export async function listen() {
  const server = createServer((socket) => socket.on('error', () => {}).write(`${process.pid}`));
  limitServer(server, { limiter });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/**
 * Disconnects and stays alive, with two callers in line, and then releases what it holds. What becomes
 * of the callers, and of a try while the first has a permit, is written to `file`.
 */
export function linger(file) {
  setInterval(() => {}, 1000);
  const visit = async () => {
    const permit = await limiter.acquire();
    const other = await limiter.tryAcquire();
    permit.release();
    return other ? 'over the cap' : 'served';
  };
  const outcomes = times(2, () => visit().catch((error) => error.message));
  void outcomes.then((all) => writeFileSync(file, all.join()));
  process.once('disconnect', () => setTimeout(20).then(release));
  void setTimeout(20).then(() => cluster.worker.disconnect());
}
