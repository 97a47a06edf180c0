import { wrongType } from '../../support/check.ts';
import { hasMethods } from '../../support/has-methods.ts';
import { noop } from '../../support/noop.ts';
import { isNodeRedisCluster } from './node-redis-cluster.ts';

/** A client, cluster or Sentinel client of `ioredis` or `redis` (node-redis). It stays yours to close. */
export type RedisClient =
  | { evalsha(sha: string, keyCount: number, ...rest: string[]): Promise<unknown> }
  | { evalSha(sha: string, options: { keys: string[]; arguments: string[] }): Promise<unknown> };

/** `EVAL` with a script's source, or `EVALSHA` with its hash. */
export type Evaluate = (
  command: 'eval' | 'evalSha',
  script: string,
  keys: string[],
  args: string[],
) => Promise<unknown>;

type Commands<Name extends string> = Record<Name, (...args: unknown[]) => Promise<unknown>>;

interface Emitter {
  on(event: 'error', listener: () => void): unknown;
  off(event: 'error', listener: () => void): unknown;
}

/** Hides the differences between the two libraries, and between their releases. */
export function evaluatorOf(client: unknown): Evaluate {
  if (typeof client === 'object' && client !== null) {
    // In version 4, which alone has that method, `evalSha` goes to any node, whatever its keys.
    if (isNodeRedisCluster(client) && 'commandsExecutor' in client) {
      return (command, script, keys, args) =>
        client.sendCommand(keys[0]!, false, [command, script, `${keys.length}`, ...keys, ...args]);
    }
    const commands = withPromises(client);
    if (hasMethods<Commands<'eval' | 'evalSha'>>(commands, 'eval', 'evalSha')) {
      return (command, script, keys, args) => commands[command](script, { keys, arguments: args });
    }
    if (hasMethods<Commands<'eval' | 'evalsha'>>(client, 'eval', 'evalsha')) {
      return (command, script, keys, args) =>
        client[command === 'eval' ? 'eval' : 'evalsha'](script, keys.length, ...keys, ...args);
    }
  }
  throw wrongType('client', 'a client of ioredis or redis', client);
}

/** The legacy commands of node-redis have the same names, but take callbacks. */
function withPromises(client: { options?: { legacyMode?: boolean }; v4?: object }): object {
  if (client.constructor?.name === 'RedisLegacyClient') {
    throw wrongType('client', 'the client itself, not the result of its legacy()', client);
  }
  return (client.options?.legacyMode && client.v4) || client;
}

const userCounts = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * Keeps a lost connection from crashing the process, as node-redis does when nobody listens for
 * `'error'`. All callers for one client share one listener. Call the result once, to stop.
 */
export function ignoreErrorEvents(client: object): () => void {
  if (!hasMethods<Emitter>(client, 'on', 'off')) return noop;
  const count = (change: number): number => {
    const users = (userCounts.get(client) ?? 0) + change;
    userCounts.set(client, users);
    return users;
  };
  if (count(1) === 1) client.on('error', noop);
  return () => {
    if (count(-1) === 0) client.off('error', noop);
  };
}
