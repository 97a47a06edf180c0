import { hasMethods } from '../../support/has-methods.ts';

/** The least milliseconds between two checks for one client, however many limits use it. */
const CHECK_PAUSE = 500;

interface Node {
  readonly address: string;
}

interface NodeClient {
  sendCommand(args: string[]): Promise<unknown>;
}

/** What versions 4, 5 and 6 have in common. */
export interface NodeRedisCluster {
  readonly isOpen: boolean;
  readonly masters: readonly Node[];
  readonly slots: readonly ({ readonly master: Node } | undefined)[];
  nodeClient(node: Node): NodeClient | Promise<NodeClient>;
  /** Goes to the node that has `key`, or to any, and follows redirections. */
  sendCommand(key: string | undefined, isReadonly: boolean, args: string[]): Promise<unknown>;
}

export function isNodeRedisCluster(client: object): client is NodeRedisCluster {
  return 'masters' in client && hasMethods(client, 'sendCommand', 'nodeClient');
}

const checks = /* @__PURE__ */ new WeakMap<object, { count: number; nextAt: number }>();
/** Nodes with an unanswered probe. A dead node never answers, and so is sent no second one. */
const beingAsked = /* @__PURE__ */ new WeakSet<Node>();

/**
 * Has the client find the new master of `key` after a failover. Before version 6 it updates its map
 * of slots only when it gets a `MOVED` reply, which a dead master never sends. So the masters are
 * probed in turn, and if one names another master than the client knows, the client sends a command
 * that draws a `MOVED`.
 */
export async function followFailover(cluster: NodeRedisCluster, key: string): Promise<void> {
  const { count, nextAt } = checks.get(cluster) ?? { count: 0, nextAt: -Infinity };
  if (!cluster.isOpen || performance.now() < nextAt) return;
  checks.set(cluster, { count: count + 1, nextAt: performance.now() + CHECK_PAUSE });
  const free = cluster.masters.filter((master) => !beingAsked.has(master));
  const node = free[count % free.length];
  if (!node) return;

  const probe = ['EVAL', 'return 0', '1', key];
  const [, slot, address] = /\bMOVED (\d+) (\S+)/.exec(await ask(cluster, node, probe)) ?? [];
  const hasMoved = address && address !== cluster.slots[Number(slot)]?.master.address;
  if (hasMoved && cluster.isOpen) await cluster.sendCommand(undefined, false, probe);
}

/** The answer or the error of one node, as text. */
async function ask(cluster: NodeRedisCluster, node: Node, probe: string[]): Promise<string> {
  beingAsked.add(node);
  try {
    return String(await (await cluster.nodeClient(node)).sendCommand(probe));
  } catch (error) {
    return String(error);
  } finally {
    beingAsked.delete(node);
  }
}
