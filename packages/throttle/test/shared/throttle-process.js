// What a test can have a process of its cluster do, on the built package.
import { ThrottleGroup } from '@x/throttle';
import { ClusterThrottle, serveThrottles } from '@x/throttle/cluster';
import { RedisThrottle } from '@x/throttle/redis';
import cluster from 'node:cluster';
import { writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { connectRedis } from '../../../testing/src/redis/connect.js';

let client;
let throttle;

export const serve = serveThrottles;

export async function connect(port) {
  client = await connectRedis('ioredis', port);
}

export function open(bytesPerSecond) {
  const options = { key: 'test', bytesPerSecond };
  throttle = client
    ? new RedisThrottle(client, { ...options, commandTimeout: 20_000 })
    : new ClusterThrottle(options);
}

export const take = (count) => throttle.take(count);
export const setRate = (rate) => throttle.setRate({ bytesPerSecond: Number(rate) });
export const rate = () => String(throttle.bytesPerSecond);
export const bytesPassed = () => throttle.bytesPassed;

/** Takes all it can from now on. */
export async function flatOut(chunkSize) {
  await throttle.take(1);
  void (async () => {
    for (;;) await throttle.take(chunkSize);
  })();
}

/** Uses `count` keys of a group once each, and waits until it has forgotten them. */
export async function churn(prefix, count) {
  const group = new ThrottleGroup((key) => new ClusterThrottle({ key, bytesPerSecond: 1e6 }));
  await Promise.all(Array.from({ length: count }, (_, i) => group.get(`${prefix} ${i}`).take(100)));
  while (group.size > 0) await setTimeout(50);
}

/** Disconnects while it takes `count` bytes. The milliseconds that took are written to `file`. */
export function disconnectWhileTaking(count, file) {
  const startedAt = performance.now();
  void throttle.take(count).then(() => writeFileSync(file, `${performance.now() - startedAt}`));
  setImmediate(() => cluster.worker.disconnect());
}
