import { now } from '../../cancel/alarm.ts';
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
/** A dead node keeps its question for good, and is asked no second one. */
const beingAsked = /* @__PURE__ */ new WeakSet<Node>();

/**
 * Has the client find the new master of `key`, if there is one. Before version 6 it looks only when
 * it is redirected, which a dead master never does. So the other masters are asked in turn, and if
 * one knows better, the client is sent to be redirected.
 */
export async function followFailover(cluster: NodeRedisCluster, key: string): Promise<void> {
  const { count, nextAt } = checks.get(cluster) ?? { count: 0, nextAt: -Infinity };
  if (!cluster.isOpen || now() < nextAt) return;
  checks.set(cluster, { count: count + 1, nextAt: now() + CHECK_PAUSE });
  const free = cluster.masters.filter((master) => !beingAsked.has(master));
  const node = free[count % free.length];
  if (!node) return;

  const question = ['EVAL', 'return 0', '1', key];
  const [, slot, address] = /\bMOVED (\d+) (\S+)/.exec(await ask(cluster, node, question)) ?? [];
  const isNews = address && address !== cluster.slots[Number(slot)]?.master.address;
  if (isNews && cluster.isOpen) await cluster.sendCommand(undefined, false, question);
}

/** The answer or the error of one node, as text. */
async function ask(cluster: NodeRedisCluster, node: Node, question: string[]): Promise<string> {
  beingAsked.add(node);
  try {
    return String(await (await cluster.nodeClient(node)).sendCommand(question));
  } catch (error) {
    return String(error);
  } finally {
    beingAsked.delete(node);
  }
}
