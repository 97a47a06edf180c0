import type { RedisClient } from '@x/core/internal/redis';
import * as ioredis6 from 'ioredis';
import * as ioredis5 from 'ioredis-5';
import * as nodeRedis6 from 'redis';
import * as nodeRedis4 from 'redis-4';
import * as nodeRedis5 from 'redis-5';
import { onTestFinished } from 'vitest';
import { type Address, addressOf } from './admin.ts';
import { SENTINEL_NAME } from './topologies.ts';

/**
 * A major release of a client library. Its clients are set up as docs/redis.md says and no
 * further, are ready, and close when the test ends.
 */
export interface ClientRelease {
  readonly name: string;
  connect(this: void, server: { port: number }, options?: object): Promise<RedisClient>;
  connectCluster(seeds: readonly Address[]): Promise<RedisClient>;
  readonly connectSentinels: ((seeds: readonly Address[]) => Promise<RedisClient>) | undefined;
}

const reconnectOnError = (error: Error): boolean => error.message.includes('READONLY');

/**
 * ioredis 5 ends for good if the Sentinels announce a new master while it is asking them for one.
 * It does not report this error when it is closed on purpose.
 */
function reconnectIfEnded(client: ioredis6.Redis): void {
  client.on('error', (error) => {
    if (error.message !== 'Connection is closed.') return;
    client.once('end', () => void client.connect().catch(() => {}));
  });
}

function ioredis(name: string, library: unknown): ClientRelease {
  const { Cluster, Redis } = library as typeof ioredis6;
  async function ready(client: ioredis6.Redis | ioredis6.Cluster): Promise<RedisClient> {
    onTestFinished(() => client.disconnect());
    await client.ping();
    return client;
  }
  return {
    name,
    connect: (server, options) =>
      ready(new Redis({ ...addressOf(server), reconnectOnError, ...options })),
    connectCluster: (seeds) => ready(new Cluster([...seeds])),
    connectSentinels(seeds) {
      const client = new Redis({
        name: SENTINEL_NAME,
        sentinels: [...seeds],
        failoverDetector: true,
        reconnectOnError,
      });
      if (library === ioredis5) reconnectIfEnded(client);
      return ready(client);
    },
  };
}

interface NodeRedisClient {
  connect(): Promise<unknown>;
  on(event: 'error', listener: () => void): unknown;
  destroy?(): unknown;
  disconnect?(): unknown;
}

function nodeRedis(name: string, library: unknown): ClientRelease {
  const { createClient, createCluster, createSentinel } = library as typeof nodeRedis6;
  async function ready(client: NodeRedisClient & RedisClient): Promise<RedisClient> {
    await client.connect();
    onTestFinished(async () => {
      client.on('error', () => {});
      await (client.destroy ? client.destroy() : client.disconnect?.());
    });
    return client;
  }
  return {
    name,
    connect: (server, options) => ready(createClient({ socket: addressOf(server), ...options })),
    connectCluster: (seeds) =>
      ready(createCluster({ rootNodes: seeds.map((socket) => ({ socket })) })),
    connectSentinels:
      'createSentinel' in (library as object)
        ? (seeds) => ready(createSentinel({ name: SENTINEL_NAME, sentinelRootNodes: [...seeds] }))
        : undefined,
  };
}

export const clientReleases: readonly ClientRelease[] = [
  ioredis('ioredis 5', ioredis5),
  ioredis('ioredis 6', ioredis6),
  nodeRedis('node-redis 4', nodeRedis4),
  nodeRedis('node-redis 5', nodeRedis5),
  nodeRedis('node-redis 6', nodeRedis6),
];

export const releaseNamed = (name: string): ClientRelease =>
  clientReleases.find((release) => release.name === name)!;
