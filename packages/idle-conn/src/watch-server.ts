/// <reference lib="esnext.disposable" preserve="true" />
import { bindContext } from '@x/core/internal';
import { connectionOf, offClose, onClose, LongLivedMap } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import type { IncomingMessage } from 'node:http';
import type { Server, Socket } from 'node:net';
import { checkSocket, checkWatchOptions, countsBytes, hasClosed } from './watch/arguments.ts';
import type { SocketWatch, WatchOptions } from './watch/contract.ts';
import { checkLimits, type WatchLimits } from './watch/limits.ts';
import { noteOwedAnswer } from './watch/owed-answers.ts';
import { type Owner, Watch } from './watch/watch.ts';

/** The result of {@link watchServer}. */
export interface ServerWatch extends Disposable {
  /** How many connections are being watched. */
  readonly connections: number;
  /** How many times a limit has run out. Without `preventClose`, each closed a connection. */
  readonly timedOut: number;
  /** The server's limits in force. */
  readonly limits: Readonly<WatchLimits>;
  /**
   * Changes the limits that are given and keeps the others, for open connections too. Time that a
   * peer has been idle already counts against a new timeout. A limit that was set on one connection,
   * through {@link watchOf}, stays. If it throws, nothing has changed.
   */
  setLimits(limits: WatchLimits): void;
  /**
   * The watch on one connection, to change or lift its limits. `socket` is whichever you hold:
   * `req.socket`, a `TLSSocket`, or the socket of an HTTP/2 session or request.
   *
   * @returns `undefined` if the connection has closed, or was accepted before the watch began.
   */
  watchOf(socket: Socket): SocketWatch | undefined;
  /** Stops watching, leaves every connection open and restores the server. Can be repeated. */
  dispose(): void;
}

/**
 * Closes each new connection of `server` when its peer goes idle. It takes a net, tls, http, https
 * or http2 server, before or after it listens. `onIdle` gets the socket that the server's handlers
 * see. An upgrade, as to a WebSocket, lifts `minRate` for that connection.
 *
 * @example
 * ```ts
 * import { watchServer } from '@x/idle-conn';
 * import { createServer } from 'node:http';
 *
 * const server = createServer((request, response) => response.end('hello'));
 * watchServer(server, { idleTimeout: 30_000, minRate: { bytesPerSecond: 240 } });
 * ```
 */
export function watchServer(server: Server, options: WatchOptions): ServerWatch {
  const { limits: initialLimits, preventClose } = checkWatchOptions(options);
  let limits = initialLimits;
  const onIdle = options.onIdle && bindContext(options.onIdle);
  /** By accepted socket, which lets them all share one listener. */
  const watches = new LongLivedMap<Socket, Watch>();
  const find = (socket: Socket): Watch | undefined => watches.get(connectionOf(socket).accepted);
  const endWatch = (accepted: Socket): void => watches.get(accepted)?.dispose();
  let timedOut = 0;
  const owner: Owner = {
    server,
    preventClose,
    onIdle({ socket }, event) {
      timedOut++;
      onIdle?.(socket, event);
    },
    onEnd({ accepted }) {
      offClose(accepted, endWatch);
      watches.delete(accepted);
    },
  };

  const removeStage = addConnectionStage(server, 'idle', {
    accept(socket, next) {
      const connection = connectionOf(socket);
      const { accepted } = connection;
      // A proxy emits a tunnel on its own server, as if it were a new connection.
      if (countsBytes(accepted) && !accepted.destroyed && !watches.has(accepted)) {
        watches.set(accepted, new Watch(connection, limits, owner));
        onClose(accepted, endWatch);
      }
      next(socket);
    },
    observe(event, args) {
      noteOwedAnswer(event, args);
      if (!limits.minRate || (event !== 'upgrade' && event !== 'connect')) return;
      const { socket, httpVersionMajor } = args[0] as IncomingMessage;
      if (httpVersionMajor === 1) find(socket)?.setLimits({ minRate: null });
    },
  });

  const dispose = (): void => {
    removeStage();
    for (const watch of watches.values()) watch.dispose();
  };
  return {
    get connections() {
      return watches.size;
    },
    get timedOut() {
      return timedOut;
    },
    get limits() {
      return limits;
    },
    setLimits(changes) {
      const changed = checkLimits(changes, limits);
      for (const [name, value] of Object.entries(changes)) {
        if (value === undefined || Object.hasOwn(limits, name)) continue;
        throw new TypeError(`setLimits takes ${Object.keys(limits).join(', ')}, and not ${name}`);
      }
      limits = changed;
      for (const watch of watches.values()) watch.inheritLimits(limits);
    },
    watchOf: (socket) => (hasClosed(socket) ? undefined : find(checkSocket(socket))),
    dispose,
    [Symbol.dispose]: dispose,
  };
}
