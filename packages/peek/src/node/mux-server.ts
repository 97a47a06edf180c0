import type { Server, Socket } from 'node:net';
import {
  bindContext,
  checkDuration,
  checkLimit,
  checkOptional,
  checkOptions,
  wrongType,
} from '@x/core/internal';
import { ServerHook } from '@x/core/internal/node';
import { FrontServer } from './front-server.ts';
import { InnerServer } from './inner-server.ts';
import type { Matcher } from './matchers.ts';
import { DEFAULT_MAX_PEEK_BYTES } from './peek-socket.ts';

const DEFAULT_MATCH_TIMEOUT = 10_000;
const DEFAULT_MAX_WAITING = 1024;

/** One protocol of a {@link muxServer}. */
export interface MuxRoute {
  /** Recognises the protocol. */
  match: Matcher;
  /** A net, tls, http, https or http2 server, or another mux. It need not listen. */
  server: Server;
}

/** Options of {@link muxServer}. */
export interface MuxServerOptions {
  /**
   * Gets the clients that match no route, and those still undecided at `matchTimeout`, as the
   * clients of a protocol where the server speaks first are. Without it they are disconnected.
   */
  fallback?: Server | undefined;
  /** Milliseconds from connecting in which a client must match. Default: 10,000. */
  matchTimeout?: number | undefined;
  /** How many bytes of a client the matchers may see. Default: 64 KiB. */
  maxPeekBytes?: number | undefined;
  /** The most clients that wait to be matched. One more drops the oldest. Default: 1,024. */
  maxWaiting?: number | undefined;
  /**
   * Is told why a client is about to be disconnected: `TimeoutError`, `DecodeError` if nothing
   * matched, `LimitError` over `maxWaiting`, `ClosedError` or `LimitError` if its inner server
   * refuses it, or what a matcher threw, which by default becomes a process warning, once. Clients
   * that leave by themselves are not reported.
   */
  onDrop?: ((error: unknown, socket: Socket) => void) | undefined;
}

/** The `net.Server` that {@link muxServer} returns. */
export interface MuxServer extends Server {
  /** Closes every connection, whichever inner server has it. After `close`, it ends the wait. */
  closeAllConnections(): void;
}

/**
 * Serves several protocols on one port. Each client goes, with all its bytes, to the server of the
 * first route that matches; a route is tried once those before it have said no.
 *
 * The inner servers keep their timeouts and socket options, and share the mux's address. `close`
 * closes the inner servers, and disconnects the clients not yet matched once no inner server is
 * draining. Its callback comes when they have all closed.
 *
 * @example
 * ```ts no-run
 * import http from 'node:http';
 * import type https from 'node:https';
 * import { matchHttp1, matchTls, muxServer } from '@x/peek/node';
 *
 * declare const secure: https.Server;
 * const plain = http.createServer((_request, response) => response.end('Try https'));
 * muxServer([
 *   { match: matchTls, server: secure },
 *   { match: matchHttp1, server: plain },
 * ]).listen(8443);
 * ```
 */
export function muxServer(routes: readonly MuxRoute[], options: MuxServerOptions = {}): MuxServer {
  checkRoutes(routes);
  checkOptions(options);
  const { fallback, onDrop } = options;
  if (fallback !== undefined) ServerHook.of(fallback, 'fallback');
  checkOptional('onDrop', onDrop, 'function');
  return new FrontServer({
    matchTimeout: checkDuration('matchTimeout', options.matchTimeout ?? DEFAULT_MATCH_TIMEOUT),
    maxPeekBytes: checkLimit('maxPeekBytes', options.maxPeekBytes ?? DEFAULT_MAX_PEEK_BYTES, 1),
    maxWaiting: checkLimit('maxWaiting', options.maxWaiting ?? DEFAULT_MAX_WAITING, 1),
    routes: routes.map(({ match, server }) => ({
      match: bindContext(match),
      inner: InnerServer.of(server),
    })),
    fallback: fallback && InnerServer.of(fallback),
    onDrop: onDrop && bindContext(onDrop),
  });
}

function checkRoutes(routes: readonly MuxRoute[]): void {
  if (!Array.isArray(routes)) throw wrongType('routes', 'an array', routes);
  for (const [index, route] of (routes as (MuxRoute | undefined)[]).entries()) {
    if (typeof route?.match !== 'function') {
      throw wrongType(`routes[${index}].match`, 'a function', route?.match);
    }
    // Throws if it is no server.
    ServerHook.of(route.server, `routes[${index}].server`);
  }
}
