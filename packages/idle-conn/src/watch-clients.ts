import { bindContext } from '@x/core/internal';
import { type Connector, onAgentSocket, wrapConnector } from '@x/core/internal/node';
import type { Agent } from 'node:http';
import { watchConnecting } from './client/agent-connecting.ts';
import { watchAgentSocket } from './client/agent-socket.ts';
import type { ClientSettings } from './client/client-watch.ts';
import { watchUndiciSocket } from './client/undici-socket.ts';
import { checkWatchOptions } from './watch/arguments.ts';
import type { WatchOptions } from './watch/contract.ts';

/**
 * Fails each request of an `http.Agent` or `https.Agent` with a `TimeoutError` when its server or
 * proxy goes idle. No clock runs in the pool, or while the app is slow to write a request or read a
 * response.
 *
 * @returns `agent`.
 *
 * @example
 * ```ts
 * import { watchAgent } from '@x/idle-conn';
 * import { Agent } from 'node:https';
 *
 * const agent = watchAgent(new Agent({ keepAlive: true }), { idleTimeout: 30_000 });
 * ```
 */
export function watchAgent<A extends Agent>(agent: A, options: WatchOptions): A {
  const settings = checkSettings(options);
  onAgentSocket(agent, (socket) => watchAgentSocket(socket, settings));
  watchConnecting(agent, settings);
  return agent;
}

/**
 * Like {@link watchAgent}, for `fetch`: wraps a connector of undici's. The `TimeoutError` is the
 * `cause` of what `fetch` fails with. Node 26's own `fetch` ignores the dispatcher of undici 6.
 *
 * @example
 * ```ts no-run
 * import { watchConnector } from '@x/idle-conn';
 * import { Agent, buildConnector, setGlobalDispatcher } from 'undici';
 *
 * const connect = watchConnector(buildConnector({}), { idleTimeout: 30_000 });
 * setGlobalDispatcher(new Agent({ connect }));
 * ```
 */
export function watchConnector<C extends Connector>(connect: C, options: WatchOptions): C {
  const settings = checkSettings(options);
  return wrapConnector(connect, (socket) => {
    watchUndiciSocket(socket, settings);
    return socket;
  });
}

function checkSettings(options: WatchOptions): ClientSettings {
  return { ...checkWatchOptions(options), onIdle: options.onIdle && bindContext(options.onIdle) };
}
