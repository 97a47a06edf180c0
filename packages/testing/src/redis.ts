// An entry of its own, as the clients are slow to load.
import { Cluster, Redis } from 'ioredis';
import { createClient, createCluster } from 'redis';
import { describe, onTestFinished } from 'vitest';
import type { RedisClient } from '@x/core/internal/redis';
import { addressOf } from './redis/admin.ts';
import { isInstalled, SERVER_PROGRAMS } from './redis/availability.js';
import { startDelayingProxy } from './redis/delaying-proxy.js';
import type { RedisServer } from './redis/redis-server.js';

export { adminOf, eventually, startRedis } from './redis/admin.ts';
export { unreliable } from './redis/unreliable.ts';
export { startRedisCluster } from './redis/topologies.ts';
export type { RedisServer };

/** `describe`, skipped where `program` is missing, unless `REQUIRE_REDIS` makes that a failure. */
export function describeWithRedis(
  name: string,
  define: () => void,
  program = 'redis-server',
): void {
  describe.skipIf(!process.env.REQUIRE_REDIS && !isInstalled(program))(name, define);
}

/** Defines the same tests on Redis and on Valkey. */
export function describeEachServer(name: string, define: (program: string) => void): void {
  for (const program of SERVER_PROGRAMS) {
    describeWithRedis(`${name}, on ${program}`, () => define(program), program);
  }
}

/** An address at which `server` is `roundTrip()` milliseconds away, until the test ends. */
export async function farFrom(
  server: RedisServer,
  roundTrip: () => number,
): Promise<{ port: number }> {
  const proxy = await startDelayingProxy(server.port, roundTrip);
  onTestFinished(() => proxy.close());
  return proxy;
}

/** A client library. Its clients are ready, reconnect quickly, and close when the test ends. */
export interface RedisLibrary {
  readonly name: string;
  /** The client has no `'error'` listener, as a careless user's has not. */
  connect(server: { port: number }): Promise<RedisClient>;
  connectCluster(nodes: RedisServer[]): Promise<RedisClient>;
}

async function readyIoredis<Client extends Redis | Cluster>(client: Client): Promise<Client> {
  onTestFinished(() => client.disconnect());
  await client.ping();
  return client;
}

async function readyNodeRedis<Client extends { connect(): Promise<unknown>; destroy(): void }>(
  client: Client,
): Promise<Client> {
  await client.connect();
  onTestFinished(() => client.destroy());
  return client;
}

/** For `describe.each`. */
export const redisLibraries: readonly RedisLibrary[] = [
  {
    name: 'ioredis',
    connect: (server) => readyIoredis(new Redis({ ...addressOf(server), retryStrategy: () => 20 })),
    connectCluster: (nodes) => readyIoredis(new Cluster(nodes.map(addressOf))),
  },
  {
    name: 'node-redis',
    connect: (server) =>
      readyNodeRedis(
        createClient({ socket: { ...addressOf(server), reconnectStrategy: () => 20 } }),
      ),
    connectCluster: (nodes) =>
      readyNodeRedis(
        createCluster({ rootNodes: nodes.map((node) => ({ socket: addressOf(node) })) }),
      ),
  },
];
