/// <reference lib="esnext.disposable" preserve="true" />
import { wrongType } from '@x/core/internal';
import { clientKeyOf, onClose } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import type { Server, Socket } from 'node:net';
import { checkRateOption, type ExactRate, type Rate } from '../rate.ts';
import { shareOf } from '../share-of.ts';
import { Throttle } from '../throttle.ts';
import { streamFor } from './bun.ts';
import { ConnectionLimit } from './connection-limit.ts';
import { ServerDirection } from './server-direction.ts';
import { checkLimits, type ThrottleSocketOptions } from './throttle-socket.ts';
import { toThrottle } from './to-throttle.ts';

/** A limit for each direction, as bytes per second or a rate. `Infinity` is no limit. */
export interface Rates {
  /** On what is received. */
  read?: number | Rate | undefined;
  /** On what is sent. */
  write?: number | Rate | undefined;
}

/** Options of {@link throttleServer}. `read` and `write` are shared by all connections. */
export interface ThrottleServerOptions extends ThrottleSocketOptions {
  /** Limits for each connection by itself. By default none. */
  perConnection?: Rates | undefined;
  /** Limits for all connections of one client together. By default none. */
  perClient?: Rates | undefined;
  /**
   * Says whose connection this is, as a `Map` key, before any of it is read. `undefined` exempts it
   * from `perClient`. By default the remote address. If it throws, the connection is closed and the
   * server emits `'clientError'`.
   */
  clientKey?: ((socket: Socket) => unknown) | undefined;
  /**
   * In place of `clientKey`: IPv6 addresses that share this many leading bits are one client. 128 by
   * default, and 64 is one network. An IPv4-mapped address always counts as its IPv4 address.
   */
  ipv6Prefix?: number | undefined;
}

/** The limits that {@link throttleServer} put on a server. */
export interface ServerThrottle extends Disposable {
  /** What all connections receive through: the Throttle that was given, or one made for the rate. */
  readonly read: Throttle;
  /** Likewise for what they send. */
  readonly write: Throttle;
  /** How many open connections are throttled. */
  readonly connections: number;
  /** How many clients those belong to. */
  readonly clients: number;
  /** Changes the limits of open and future connections. A direction that is left out stays. */
  setPerConnection(rates: Rates): void;
  /** Changes the limits of present and future clients. A direction that is left out stays. */
  setPerClient(rates: Rates): void;
  /** Restores the server and lets its open connections run free. The Throttles stay open. */
  dispose(): void;
}

/**
 * Limits the bandwidth of a net, tls, http, https or http2 server, before or after it listens. It
 * counts bytes as they are on the wire, for connections accepted from now on.
 *
 * @example
 * ```ts
 * import { throttleServer } from '@x/throttle/node';
 * import { createServer } from 'node:http';
 *
 * // Behind a proxy all clients have its address, and would share one `perClient`.
 * const limits = throttleServer(createServer(), { write: 10e6, perClient: { write: 1e6 } });
 * limits.write.setRate({ bytesPerSecond: 20e6 });
 * ```
 */
export function throttleServer(server: Server, options: ThrottleServerOptions): ServerThrottle {
  checkLimits('options', options);
  const { read: readLimit = Infinity, write: writeLimit = Infinity } = options;
  const { perConnection = {}, perClient = {} } = options;
  const keyOf = clientKeyOf(options);
  const read = toThrottle('read', readLimit);
  const write = toThrottle('write', writeLimit);
  const directions = {
    read: new ServerDirection(shareOf(read)),
    write: new ServerDirection(shareOf(write)),
  };

  function setPerConnection(rates: Rates): void {
    for (const [way, rate] of checkRates('perConnection', rates))
      directions[way].setPerConnection(rate);
  }

  function setPerClient(rates: Rates): void {
    for (const [way, rate] of checkRates('perClient', rates)) directions[way].setPerClient(rate);
  }

  function limit(socket: Socket, key: unknown): void {
    const connection = new ConnectionLimit(socket, { delaysResets: false });
    const { input, output } = connection;
    directions.read.join(input, key);
    directions.write.join(output, key);
    connection.start();
    onClose(socket, () => {
      directions.read.leave(input);
      directions.write.leave(output);
    });
  }

  function accept(socket: Socket, next: (socket: Socket) => void): void {
    let key: unknown;
    try {
      key = keyOf(socket);
    } catch (error) {
      socket.destroy();
      return void server.emit('clientError', error, socket);
    }
    if (socket.destroyed) return;
    limit(socket, key);
    next(streamFor(server, socket));
  }

  function dispose(): void {
    removeStage();
    directions.read.clear();
    directions.write.clear();
  }

  setPerConnection(perConnection);
  setPerClient(perClient);
  const removeStage = addConnectionStage(server, 'throttle', { accept });
  return {
    read,
    write,
    get connections() {
      return directions.read.connections;
    },
    get clients() {
      return directions.read.clients;
    },
    setPerConnection,
    setPerClient,
    dispose,
    [Symbol.dispose]: dispose,
  };
}

/** Checks both directions before either is applied. */
function checkRates(name: string, rates: Rates): ['read' | 'write', ExactRate][] {
  checkLimits(name, rates);
  return (['read', 'write'] as const).flatMap((way) => {
    const rate = rates[way];
    if (rate instanceof Throttle) {
      throw wrongType(`${name}.${way}`, 'a rate, as each gets a limit of its own', rate);
    }
    return rate === undefined ? [] : [[way, checkRateOption(`${name}.${way}`, rate)]];
  });
}
