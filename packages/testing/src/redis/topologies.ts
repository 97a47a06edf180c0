import type { Redis } from 'ioredis';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { expect } from 'vitest';
import { listen, LOOPBACK } from '../fixtures.ts';
import { type Address, addressOf, adminOf, eventually, startRedis } from './admin.ts';
import type { RedisServer } from './redis-server.js';

/** Servers in which a replica can take over. All are killed when the test ends. */
export interface Topology {
  /** What a client is given to start from. */
  readonly seeds: readonly Address[];
  /** A connection to the server that has the key `test` at first. */
  readonly master: Redis;
  /** Sends a command to every master and replica that lives. */
  callAll(this: void, command: string, ...args: string[]): Promise<unknown[]>;
  /** Each resolves, with a connection to the new master, once a replica has taken over. */
  handOver(this: void): Promise<Redis>;
  killMaster(this: void): Promise<Redis>;
}

export const SENTINEL_NAME = 'main';

/** Spares the seconds for which Redis waits for more replicas before it sends its data. */
const config = ['repl-diskless-sync-delay 0'];

/** Milliseconds that no test lasts. */
const NEVER = 600_000;
/** Short, as Sentinels that have split their vote wait twice as long before they vote again. */
const FAILOVER_TIMEOUT = 4000;

const memberOf = (server: RedisServer) => ({ server, admin: adminOf(server) });

const untilReplication = (admin: Redis, state: string): Promise<void> =>
  eventually(async () => expect(await admin.info('replication')).toContain(state));

const callEach =
  (admins: Redis[]): Topology['callAll'] =>
  (command, ...args) =>
    Promise.all(
      admins
        .filter(({ status }) => status === 'ready')
        .map((admin) => admin.call(command, ...args)),
    );

async function untilInStep(master: Redis, replica: Redis): Promise<void> {
  await untilReplication(replica, 'master_link_status:up');
  // Redis streams nothing to a replica before its first acknowledgement.
  await master.publish('in-step', '');
  await eventually(async () => expect(await master.wait(1, 1000)).toBe(1));
}

/** Three masters that share the slots, killed when the test ends. */
export async function startRedisCluster(): Promise<RedisServer[]> {
  const nodes = await Promise.all([0, 1, 2].map(() => startRedis({ cluster: true, config })));
  const admins = nodes.map(adminOf);
  const firstSlot = (index: number): number => Math.round((index * 16_384) / nodes.length);
  for (const [index, admin] of admins.entries()) {
    await admin.call('CLUSTER', 'ADDSLOTSRANGE', firstSlot(index), firstSlot(index + 1) - 1);
    await admin.call('CLUSTER', 'SET-CONFIG-EPOCH', index + 1);
  }
  for (const [index, admin] of admins.entries()) await meet(admin, nodes[(index + 1) % 3]!);
  await untilClusterHas(admins, 'cluster_state:ok');
  return nodes;
}

const meet = (admin: Redis, { port, busPort }: RedisServer): Promise<unknown> =>
  admin.call('CLUSTER', 'MEET', LOOPBACK, port, busPort);

async function untilClusterHas(admins: Redis[], state: string): Promise<void> {
  for (const admin of admins) {
    await eventually(async () => expect(await admin.cluster('INFO')).toContain(state));
  }
}

async function untilOnlyFailed(admins: Redis[], id: string): Promise<void> {
  for (const admin of admins) {
    await eventually(async () => {
      const nodes = String(await admin.cluster('NODES'));
      expect(nodes.match(/^\w+(?=.*,fail[ ,])/gm)).toEqual([id]);
    });
  }
}

/** A cluster of three masters, with a replica for the one that has the key `test`. */
export async function startReplicatedCluster(): Promise<Topology> {
  const spare = await startRedis({ cluster: true, config });
  const nodes = await startRedisCluster();
  const voters = [adminOf(nodes[0]!), adminOf(nodes[2]!)];
  let [master, replica] = [memberOf(nodes[1]!), memberOf(spare)];
  for (const node of nodes) await meet(replica.admin, node);
  const masterId = await master.admin.cluster('MYID');
  await eventually(() => replica.admin.cluster('REPLICATE', masterId));

  async function failOver(cause: (masterId: string) => Promise<unknown>): Promise<Redis> {
    await untilInStep(master.admin, replica.admin);
    const id = await master.admin.cluster('MYID');
    // A node ignores a replica that it has not heard of yet.
    for (const admin of [...voters, master.admin]) {
      await eventually(async () => expect(await admin.cluster('REPLICAS', id)).toHaveLength(1));
    }
    await untilClusterHas([replica.admin], 'cluster_state:ok');
    await cause(id);
    await untilReplication(replica.admin, 'role:master');
    await untilClusterHas([...voters, replica.admin], 'cluster_state:ok');
    [master, replica] = [replica, master];
    return master.admin;
  }
  return {
    seeds: nodes.map(addressOf),
    master: master.admin,
    callAll: callEach([...voters, master.admin, replica.admin]),
    handOver: () => failOver(() => replica.admin.call('CLUSTER', 'FAILOVER')),
    killMaster: () =>
      failOver(async (id) => {
        // Impatient nodes also take a slow one for dead, which stops the cluster. So they are
        // impatient only until they have missed the master, and the replica waits for that to end.
        await replica.admin.config('SET', 'cluster-replica-no-failover', 'yes');
        await master.server.kill();
        for (const patience of [1000, 15_000]) {
          for (const admin of voters) await admin.config('SET', 'cluster-node-timeout', patience);
          await untilOnlyFailed([...voters, replica.admin], id);
        }
        await replica.admin.config('SET', 'cluster-replica-no-failover', 'no');
      }),
  };
}

async function startPair() {
  const master = memberOf(await startRedis({ config }));
  const follow = `replicaof ${LOOPBACK} ${master.server.port}`;
  const replica = memberOf(await startRedis({ config: [...config, follow] }));
  await untilInStep(master.admin, replica.admin);
  return { master, replica };
}

/** A master and a replica, watched by three Sentinels. A killed master comes back as the replica. */
export async function startSentinels(): Promise<Topology> {
  let { master, replica } = await startPair();
  const watch = [
    `sentinel monitor ${SENTINEL_NAME} ${LOOPBACK} ${master.server.port} 2`,
    `sentinel failover-timeout ${SENTINEL_NAME} ${FAILOVER_TIMEOUT}`,
  ];
  const nodes = await Promise.all(
    [0, 1, 2].map(() => startRedis({ sentinel: true, config: watch })),
  );
  const sentinels = nodes.map(adminOf);
  const ask = (sentinel: Redis, command: string, ...args: string[]): Promise<unknown> =>
    sentinel.call('SENTINEL', command, SENTINEL_NAME, ...args);
  async function setPatience(...times: number[]): Promise<void> {
    for (const [index, sentinel] of sentinels.entries()) {
      await ask(sentinel, 'SET', 'down-after-milliseconds', `${times[index]}`);
    }
  }
  const tune = (...settings: (string | number)[]): Promise<unknown> =>
    Promise.all(sentinels.map((sentinel) => sentinel.call('SENTINEL', 'DEBUG', ...settings)));
  // By default, a Sentinel that was kept waiting for two seconds does nothing for the next thirty.
  await tune('tilt-trigger', NEVER, 'publish-period', 200, 'info-period', 500);

  async function failOver(cause: () => Promise<unknown>): Promise<Redis> {
    await untilInStep(master.admin, replica.admin);
    for (const sentinel of sentinels) {
      await eventually(async () => expect(await sentinel.info()).toContain('slaves=1,sentinels=3'));
    }
    await cause();
    [master, replica] = [replica, master];
    const { host, port } = addressOf(master.server);
    for (const sentinel of sentinels) {
      await eventually(async () =>
        expect(await ask(sentinel, 'GET-MASTER-ADDR-BY-NAME')).toEqual([host, `${port}`]),
      );
    }
    return master.admin;
  }
  let killed: typeof master | undefined;
  return {
    seeds: nodes.map(addressOf),
    master: master.admin,
    callAll: callEach([master.admin, replica.admin]),
    async handOver() {
      await killed?.server.restart();
      await replica.admin.replicaof(LOOPBACK, master.server.port);
      const leader = sentinels[0]!;
      // Unlike a failover that a dead master sets off, this one is not tried again if it times out.
      await ask(leader, 'SET', 'failover-timeout', `${NEVER}`);
      const next = await failOver(async () => {
        // If the others saw the promoted replica before a slow leader told them of it, they would
        // make it a replica again. The leader looks at it every second during a failover anyway.
        await tune('info-period', NEVER);
        await eventually(() => ask(leader, 'FAILOVER'));
      });
      await tune('info-period', 500);
      await ask(leader, 'SET', 'failover-timeout', `${FAILOVER_TIMEOUT}`);
      return next;
    },
    async killMaster() {
      const next = await failOver(async () => {
        await (killed = master).server.kill();
        // Only for this, or a busy machine could set off a failover of its own. Unevenly, so that
        // the Sentinels do not split their vote.
        await setPatience(300, 1500, 4000);
      });
      await setPatience(30_000, 30_000, 30_000);
      return next;
    },
  };
}

/**
 * A master and a replica behind one address, as a managed service has. New connections go to the
 * master of the moment, and open ones stay where they are.
 */
export async function startEndpoint(): Promise<Pick<Topology, 'seeds' | 'handOver'>> {
  const { master, replica } = await startPair();
  let target = master;
  const front = createServer((socket) => {
    pipeline(socket, connect(addressOf(target.server)), socket, () => {});
  });
  return {
    seeds: [addressOf({ port: await listen(front) })],
    async handOver() {
      target = replica;
      await master.admin.call('FAILOVER');
      await untilReplication(replica.admin, 'role:master');
      return replica.admin;
    },
  };
}
