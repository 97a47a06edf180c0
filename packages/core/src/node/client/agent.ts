import type { Agent } from 'node:http';
import type { Socket } from 'node:net';
import { wrongType } from '../../support/check.ts';
import { patchMethod } from '../../support/patch-method.ts';

const isStream = (value: unknown): value is Socket =>
  typeof (value as Partial<Socket> | null | undefined)?._write === 'function';

/** Calls `listener` once with each socket that `agent` has, and with each new one before its use. */
export function onAgentSocket(agent: Agent, listener: (socket: Socket) => void): void {
  if (
    typeof (agent as { createConnection?: unknown } | undefined)?.createConnection !== 'function'
  ) {
    throw wrongType('agent', "an http.Agent or https.Agent (undici's takes a connector)", agent);
  }
  const seen = new WeakSet<Socket>();
  const tell = (socket: unknown): void => {
    if (!isStream(socket) || seen.has(socket)) return;
    seen.add(socket);
    listener(socket);
  };
  // An agent may return its socket, hand it to the callback, or do both.
  patchMethod(agent, 'createConnection', (create) => (...args) => {
    const callback = args.at(-1);
    if (typeof callback === 'function') {
      args[args.length - 1] = function (this: unknown, ...results: unknown[]): unknown {
        if (!results[0]) tell(results[1]);
        return callback.apply(this, results);
      };
    }
    const socket = create.apply(agent, args);
    tell(socket);
    return socket;
  });
  for (const pool of [agent.sockets, agent.freeSockets]) {
    for (const socket of Object.values(pool ?? {}).flat()) tell(socket);
  }
}
