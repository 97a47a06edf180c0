// Every client against every topology. An entry of its own, as five clients are slow to load.
import type { RedisClient } from '@x/core/internal/redis';
import { expect } from 'vitest';
import { eventually } from './redis/admin.ts';
import { type ClientRelease, clientReleases } from './redis/releases.ts';
import { startReplicatedCluster, startSentinels, type Topology } from './redis/topologies.ts';

export { clientReleases, releaseNamed } from './redis/releases.ts';
export { startEndpoint } from './redis/topologies.ts';

/** Running servers, with a client of each release that supports them. */
export interface Deployment extends Pick<Topology, 'master' | 'callAll'> {
  readonly clients: readonly RedisClient[];
  /** Waits until `read`, which gives a value for each client, gives `value` for all. */
  untilEach(this: void, value: unknown, read: () => unknown[]): Promise<void>;
  /** A planned one and a killed master, to be run in this order. Each gives the new master. */
  readonly failovers: readonly Topology['handOver'][];
}

async function deploy(
  topology: Topology,
  order: readonly ('handOver' | 'killMaster')[],
  connect: (release: ClientRelease) => Promise<RedisClient> | undefined,
): Promise<Deployment> {
  const clients = new Map<string, RedisClient>();
  for (const release of clientReleases) {
    const client = await connect(release);
    if (client) clients.set(release.name, client);
  }
  const names = [...clients.keys()];
  return {
    master: topology.master,
    callAll: topology.callAll,
    clients: [...clients.values()],
    failovers: order.map((name) => topology[name]),
    untilEach: (value, read) =>
      eventually(() => {
        const values = read();
        const others = names.filter((_, index) => values[index] !== value);
        expect(others, `Not ${String(value)} in ${values.join()}`).toEqual([]);
      }),
  };
}

/** For `it.each`. All clients go through the same failovers, as each of those takes seconds. */
export const deployments = [
  {
    name: 'a Cluster',
    async start(this: void): Promise<Deployment> {
      const cluster = await startReplicatedCluster();
      return deploy(cluster, ['handOver', 'killMaster'], (release) =>
        release.connectCluster(cluster.seeds),
      );
    },
  },
  {
    name: 'Sentinels',
    async start(this: void): Promise<Deployment> {
      const sentinels = await startSentinels();
      return deploy(sentinels, ['killMaster', 'handOver'], (release) =>
        release.connectSentinels?.(sentinels.seeds),
      );
    },
  },
];
