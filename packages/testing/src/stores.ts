// The stores in which processes share a limit, so that one suite runs over all of them.
import type { RedisClient } from '@x/core/internal/redis';
import { describe, onTestFinished } from 'vitest';
import { startPrimary } from './cluster/remote.js';
import { describeWithRedis, redisLibraries, startRedis } from './redis.ts';

export type { Remote } from './cluster/remote.js';

/** A primary of `node:cluster` that runs the functions of `module`, until the test ends. */
export async function startCluster(module: URL): ReturnType<typeof startPrimary> {
  const primary = await startPrimary(module);
  onTestFinished(() => primary.close());
  return primary;
}

export interface Store {
  /**
   * For limits in this process, each of which stands for a process. Without a `client` they are of
   * the cluster's kind. No other test uses the `key`.
   */
  open(): Promise<{ client: RedisClient | undefined; key: string }>;
  /**
   * For limits in the workers of a real cluster. In the primary it calls `serve` of `module`, or else
   * it starts a Redis. In each worker it calls `connect`, with the port of that Redis.
   */
  startWorkers(module: URL): ReturnType<typeof startCluster>;
}

let keys = 0;

async function startWorkers(module: URL, redisPort?: number): ReturnType<typeof startCluster> {
  const primary = await startCluster(module);
  if (!redisPort) await primary.call('serve');
  async function fork(): ReturnType<typeof primary.fork> {
    const worker = await primary.fork();
    if (redisPort) await worker.call('connect', redisPort);
    return worker;
  }
  return { ...primary, fork };
}

export function describeEachStore(name: string, define: (store: Store) => void): void {
  describe(`${name}, in a cluster`, () => {
    define({ open: async () => ({ client: undefined, key: `test ${++keys}` }), startWorkers });
  });
  describeWithRedis(`${name}, on Redis`, () => {
    define({
      open: async () => ({
        client: await redisLibraries[0]!.connect(await startRedis()),
        key: 'test',
      }),
      startWorkers: async (module) => startWorkers(module, (await startRedis()).port),
    });
  });
}
