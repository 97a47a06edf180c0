// An agent for a proxy talks to it on a socket that it exposes only once the tunnel is open. So
// that socket is found on Node's diagnostics channel of new sockets, and matched to its request by
// the async context.
import { nextTurn } from '@x/core/internal';
import { patchMethod } from '@x/core/internal/node';
import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { type Agent, type ClientRequest, OutgoingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { noop } from '../noop.ts';
import { connectionToWatch } from '../watch/arguments.ts';
import type { Watch } from '../watch/watch.ts';
import { type ClientSettings, watchClient } from './client-watch.ts';

const NEW_SOCKETS = 'net.client.socket';

/** A request that has yet to be given its socket. */
interface ConnectingRequest {
  /** The watch on the latest socket that was opened for it. */
  watch?: Watch | undefined;
  end(): void;
}

/** Watches the sockets that `agent` opens for a request, until that request has its own. */
export function watchConnecting(agent: Agent, settings: ClientSettings): void {
  const context = new AsyncLocalStorage<ConnectingRequest>();
  const connectingRequests = new Set<ConnectingRequest>();

  function onSocket(message: unknown): void {
    const { socket } = message as { socket: Socket };
    const connecting = context.getStore();
    if (!connecting) return;
    // By then an agent with no proxy has given the socket to its request.
    nextTurn(() => {
      if (!connectingRequests.has(connecting) || socket.destroyed) return;
      connecting.watch?.dispose();
      connecting.watch = watchClient(connectionToWatch(socket), settings, {
        isOurTurn: () => false,
        // The agent passes the error on to the request.
        fail: (error) => void socket.on('error', noop).destroy(error),
      });
    });
  }

  function begin(request: ClientRequest): ConnectingRequest {
    const end = (): void => {
      request.off('socket', end).off('close', end);
      connecting.watch?.dispose();
      connectingRequests.delete(connecting);
      if (connectingRequests.size > 0) return;
      unsubscribe(NEW_SOCKETS, onSocket);
      // Before Node 24, a storage in use slows every promise of the process.
      context.disable();
    };
    const connecting: ConnectingRequest = { end };
    if (connectingRequests.size === 0) subscribe(NEW_SOCKETS, onSocket);
    connectingRequests.add(connecting);
    request.on('socket', end).on('close', end);
    return connecting;
  }

  // `createSocket` is preferred, as it is not called for a pooled socket, nor while a request waits
  // for `maxSockets`. Every agent has `addRequest`.
  const method = ['createSocket', 'addRequest'].find((name) => name in agent);
  if (!method) return;
  patchMethod(agent, method, (open) => (...args) => {
    // The agents of `tunnel` and `tunnel-agent` pass the request among their options.
    const request = [args[0], (args[0] as { request?: unknown } | undefined)?.request].find(
      (each) => each instanceof OutgoingMessage,
    );
    if (!request) return open.apply(agent, args);
    const connecting = begin(request as ClientRequest);
    try {
      return context.run(connecting, () => open.apply(agent, args));
    } catch (error) {
      connecting.end();
      throw error;
    }
  });
}
