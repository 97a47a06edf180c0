import { type Connector, onAgentSocket, wrapConnector } from '@x/core/internal/node';
import type { Agent } from 'node:http';
import { shareOf } from '../share-of.ts';
import { gateReads } from './read-gate.ts';
import { throttleSocket, throttlesOf, type ThrottleSocketOptions } from './throttle-socket.ts';
import { gateWrites } from './write-gate.ts';

/**
 * Limits all connections of an `http.Agent` or `https.Agent` together, those that it has already
 * included. They stay the sockets that they were. If a Throttle closes, they fail with `ClosedError`.
 *
 * @returns `agent`.
 *
 * @example
 * ```ts
 * import { throttleAgent } from '@x/throttle/node';
 * import { Agent } from 'node:https';
 *
 * const agent = throttleAgent(new Agent({ keepAlive: true }), { read: 1e6 });
 * ```
 */
export function throttleAgent<A extends Agent>(agent: A, options: ThrottleSocketOptions): A {
  const { read, write } = throttlesOf(options);
  // No stand-ins: an agent keeps state on a socket and on its handle, some of it for security.
  onAgentSocket(agent, (socket) => {
    if (write) gateWrites(socket, socket, shareOf(write));
    const gate = read && gateReads(socket, socket, shareOf(read));
    // What a server sent past the end of its answer must not pass for the next one, and it may well
    // have closed the connection as idle while that answer was slowed.
    if (gate) socket.prependListener('free', () => gate.isQuiet || socket.destroy());
  });
  return agent;
}

/**
 * Wraps a connector of undici's, for `fetch`, so that all its connections are limited together.
 * If a Throttle closes, they fail with `ClosedError`.
 *
 * @example
 * ```ts no-run
 * import { throttleConnector } from '@x/throttle/node';
 * import { Agent, buildConnector, setGlobalDispatcher } from 'undici';
 *
 * setGlobalDispatcher(new Agent({ connect: throttleConnector(buildConnector({}), { read: 1e6 }) }));
 * ```
 */
export function throttleConnector<C extends Connector>(
  connect: C,
  options: ThrottleSocketOptions,
): C {
  const throttles = throttlesOf(options);
  // Stand-ins, as undici may start HTTP/2, which would go past a gate to the socket's handle.
  return wrapConnector(connect, (socket) => throttleSocket(socket, throttles));
}
