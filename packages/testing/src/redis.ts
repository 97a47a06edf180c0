// An entry of its own, as the clients are slow to load.
import { Cluster, Redis } from 'ioredis';
import { setTimeout } from 'node:timers/promises';
import { createClient, createCluster } from 'redis';
import { describe, onTestFinished } from 'vitest';
import type { RedisClient } from '@x/core/internal/redis';
import { LOOPBACK } from './fixtures.ts';
import { redisIsInstalled } from './redis/availability.js';
import { RedisServer } from './redis/redis-server.js';

export type { RedisServer };

/** `describe`, skipped where redis-server is missing, unless `REQUIRE_REDIS` makes that a failure. */
export function describeWithRedis(name: string, define: () => void): void {
  describe.skipIf(!redisIsInstalled && !process.env.REQUIRE_REDIS)(name, define);
}

/** A server that is killed when the test ends. */
export async function startRedis(options?: { cluster?: boolean }): Promise<RedisServer> {
  const server = await RedisServer.start(options);
  onTestFinished(() => server.kill());
  return server;
}

/** A connection for the test's own commands, until it ends. */
export function adminOf({ port }: RedisServer): Redis {
  const admin = new Redis({ port, host: LOOPBACK, retryStrategy: () => 20 }).on('error', () => {});
  onTestFinished(() => admin.disconnect());
  return admin;
}

/** Three masters that share the slots, killed when the test ends. */
export async function startRedisCluster(): Promise<RedisServer[]> {
  const nodes = await Promise.all([0, 1, 2].map(() => startRedis({ cluster: true })));
  const admins = nodes.map(adminOf);
  const firstSlot = (index: number): number => Math.round((index * 16_384) / nodes.length);
  for (const [index, admin] of admins.entries()) {
    await admin.call('CLUSTER', 'ADDSLOTSRANGE', firstSlot(index), firstSlot(index + 1) - 1);
    await admin.call('CLUSTER', 'SET-CONFIG-EPOCH', index + 1);
  }
  for (const [index, admin] of admins.entries()) {
    const { port, busPort } = nodes[(index + 1) % nodes.length]!;
    await admin.call('CLUSTER', 'MEET', LOOPBACK, port, busPort);
  }
  for (const admin of admins) {
    while (!(await admin.cluster('INFO')).includes('cluster_state:ok')) await setTimeout(50);
  }
  return nodes;
}

/** A client library. Its clients are ready, reconnect quickly, and close when the test ends. */
export interface RedisLibrary {
  readonly name: string;
  /** The client has no `'error'` listener, as a careless user's has not. */
  connect(server: RedisServer): Promise<RedisClient>;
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

const addressOf = ({ port }: RedisServer): { host: string; port: number } => ({
  host: LOOPBACK,
  port,
});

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
