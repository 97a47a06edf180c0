/// <reference lib="esnext.disposable" preserve="true" />
import type { AddressInfo, Server, Socket } from 'node:net';
import { TimeoutError } from '@x/core';
import { Alarm, Fifo, nextTick, overLimit } from '@x/core/internal';
import { type Connection, connectionOf, findConnection } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import type { ProxyHeader } from './header.ts';
import { peekHeader, skipHeader } from './take-header.ts';

/** The checked options of `proxyProtocol`. */
export interface ProxySettings {
  readonly trusts: (socket: Socket) => boolean;
  readonly headerTimeout: number;
  readonly maxHeaderBytes: number;
  readonly maxWaiting: number;
  readonly onDrop: ((error: unknown, socket: Socket) => void) | undefined;
}

const headers = /* @__PURE__ */ new WeakMap<Connection, ProxyHeader>();

/** The `'proxy'` stage of one server: holds each trusted peer until its header has come. */
export class ProxyStage {
  readonly #server: Server;
  readonly #settings: ProxySettings;
  readonly #waiting = new Fifo<Socket>();
  readonly #removeStage: () => void;
  #disposed = false;

  constructor(server: Server, settings: ProxySettings) {
    this.#server = server;
    this.#settings = settings;
    this.#removeStage = addConnectionStage(server, 'proxy', {
      accept: (socket, next) => this.#accept(socket, next),
    });
  }

  headerOf(socket: Socket): ProxyHeader | undefined {
    const connection = findConnection(socket);
    return connection && headers.get(connection);
  }

  dispose(): void {
    this.#disposed = true;
    // Taking the stage off would pass those who wait on to the server, header and all.
    if (this.#waiting.size === 0) this.#removeStage();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #accept(socket: Socket, next: (socket: Socket) => void): void {
    // A mux or a tunnel can bring a connection by again. Its bytes are by then the client's own.
    if (this.#disposed || headers.has(connectionOf(socket))) return next(socket);
    // Reset already, as by a health check. It has no address to check, yet its bytes could still be
    // read.
    if (socket.remoteAddress === undefined && connectionOf(socket).isDisconnected)
      return void socket.destroy();
    let trusted;
    try {
      trusted = this.#settings.trusts(socket);
    } catch (error) {
      return this.#drop(socket, error);
    }
    if (trusted) void this.#awaitHeader(socket, next);
    else next(socket);
  }

  async #awaitHeader(socket: Socket, next: (socket: Socket) => void): Promise<void> {
    const { headerTimeout, maxHeaderBytes } = this.#settings;
    const place = this.#waiting.push(socket);
    const alarm = new Alarm(() => this.#dropLate(socket), { afterIo: true, keepAlive: false });
    alarm.setAt(performance.now() + headerTimeout);
    this.#makeRoom();
    const [outcome] = await Promise.allSettled([peekHeader(socket, maxHeaderBytes)]);
    alarm.clear();
    this.#waiting.remove(place);

    if (outcome.status === 'rejected') this.#drop(socket, outcome.reason);
    else if (!outcome.value || socket.destroyed) socket.destroy();
    else {
      const { length: _, ...header } = outcome.value;
      const connection = connectionOf(socket);
      headers.set(connection, { ...header, proxy: peerOf(socket) });
      if (typeof header.source === 'object') connection.setPeer(header.source);
      skipHeader(socket, outcome.value);
      next(socket);
    }
    if (this.#disposed) this.dispose();
  }

  /**
   * Drops the oldest waiting peer. A proxy sends its header at once, so silent peers cannot keep it
   * out.
   */
  #makeRoom(): void {
    const { maxWaiting } = this.#settings;
    if (this.#waiting.size <= maxWaiting) return;
    const what = 'The number of connections that wait for a PROXY header';
    this.#drop(this.#waiting.shift()!, overLimit(what, maxWaiting, 'maxWaiting'));
  }

  #dropLate(socket: Socket): void {
    const timeout = this.#settings.headerTimeout;
    const message = `A trusted peer sent no whole PROXY header within headerTimeout (${timeout} ms)`;
    this.#drop(socket, new TimeoutError(message, { kind: 'timeout', timeout }));
  }

  #drop(socket: Socket, error: unknown): void {
    if (socket.destroyed) return;
    // First, as listeners for 'clientError' answer on a socket that is still open.
    socket.destroy();
    const { onDrop } = this.#settings;
    // In a tick of its own, so that what it throws cannot interrupt the handling of another
    // connection.
    nextTick(() =>
      onDrop ? onDrop(error, socket) : this.#server.emit('clientError', error, socket),
    );
  }
}

function peerOf({ remoteAddress, remoteFamily, remotePort }: Socket): AddressInfo | undefined {
  if (remoteAddress === undefined) return undefined;
  return { address: remoteAddress, family: remoteFamily!, port: remotePort! };
}
