import { type Connector, onAgentSocket, wrapConnector } from '@x/core/internal/node';
import type { Agent } from 'node:http';
import { limitSocket, throttlesOf, type ThrottleSocketOptions } from './throttle-socket.ts';

/**
 * Limits all connections of an `http.Agent` or `https.Agent` together, those that it has already
 * included. If a Throttle closes, they fail with `ClosedError`.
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
  const throttles = throttlesOf(options);
  onAgentSocket(agent, (socket) => {
    const limit = limitSocket(socket, throttles, { delaysResets: true });
    // What a server sent past the end of its answer must not pass for the next one, and it may well
    // have closed the connection as idle while that answer was slowed.
    if (limit) socket.prependListener('free', () => limit.isQuiet || socket.destroy());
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
  return wrapConnector(connect, (socket) => {
    limitSocket(socket, throttles, { delaysResets: true });
    return socket;
  });
}
