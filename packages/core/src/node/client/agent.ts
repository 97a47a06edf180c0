import type { Agent, ClientRequest } from 'node:http';
import type { Socket } from 'node:net';
import { wrongType } from '../../support/check.ts';
import { patchMethod } from '../../support/patch-method.ts';

const isStream = (value: unknown): value is Socket =>
  typeof (value as Partial<Socket> | null | undefined)?._write === 'function';

/**
 * Calls `listener` once with each socket that `agent` has, and with each other one that its requests
 * get, before its use.
 */
export function onAgentSocket(agent: Agent, listener: (socket: Socket) => void): void {
  const has = (method: string): boolean =>
    typeof (agent as unknown as Record<string, unknown> | undefined)?.[method] === 'function';
  if (!has('createConnection') && !has('addRequest')) {
    throw wrongType('agent', "an http.Agent or https.Agent (undici's takes a connector)", agent);
  }
  const seen = new WeakSet<Socket>();
  const tell = (socket: unknown): void => {
    if (!isStream(socket) || seen.has(socket)) return;
    seen.add(socket);
    listener(socket);
  };
  if (has('createConnection')) {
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
  }
  if (has('addRequest')) {
    // It may also pass the request on to another agent, as proxy-agent does, and never see a socket.
    patchMethod(agent, 'addRequest', (add) => (request, options, ...rest) => {
      (request as ClientRequest).prependOnceListener('socket', tell);
      return add.call(agent, request, withScheme(request as ClientRequest, options), ...rest);
    });
  }
  for (const pool of [agent.sockets, agent.freeSockets]) {
    for (const socket of Object.values(pool ?? {}).flat()) tell(socket);
  }
}

/**
 * Unless it is told, an agent built on agent-base looks for `node:https` in the ten frames of a stack
 * trace. Our patches can push that out, and it would then send the request in the clear.
 */
function withScheme({ protocol }: ClientRequest, options: unknown): unknown {
  if (protocol !== 'https:' || typeof options !== 'object') return options;
  return { secureEndpoint: true, ...options };
}
