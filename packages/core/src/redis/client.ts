import { wrongType } from '../check.ts';
import { hasMethods } from '../has-methods.ts';
import { noop } from '../noop.ts';

/** A client or cluster client of `ioredis` or `redis` (node-redis). It stays yours to close. */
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

/** Hides the difference between the two libraries. */
export function evaluatorOf(client: unknown): Evaluate {
  if (typeof client === 'object' && client !== null) {
    if (hasMethods<Commands<'eval' | 'evalSha'>>(client, 'eval', 'evalSha')) {
      return (command, script, keys, args) => client[command](script, { keys, arguments: args });
    }
    if (hasMethods<Commands<'eval' | 'evalsha'>>(client, 'eval', 'evalsha')) {
      return (command, script, keys, args) =>
        client[command === 'eval' ? 'eval' : 'evalsha'](script, keys.length, ...keys, ...args);
    }
  }
  throw wrongType('client', 'a client of ioredis or redis', client);
}

const guardCounts = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * Keeps a lost connection from crashing the process, as node-redis does when nobody listens for
 * `'error'`. All guards of a client share one listener. Call the result once, to stop.
 */
export function guardErrors(client: object): () => void {
  if (!hasMethods<Emitter>(client, 'on', 'off')) return noop;
  const count = (change: number): number => {
    const guards = (guardCounts.get(client) ?? 0) + change;
    guardCounts.set(client, guards);
    return guards;
  };
  if (count(1) === 1) client.on('error', noop);
  return () => {
    if (count(-1) === 0) client.off('error', noop);
  };
}
