import type { Server, Socket } from 'node:net';
import { ClosedError } from '@x/core';
import { closedError, overLimit } from '@x/core/internal';
import { connectionOf, onClose, patchMethod, ServerHook } from '@x/core/internal/node';
import { CloseDelay } from './close-delay.ts';
import { acceptSettingsOf, setServerOf } from './node-internals.ts';

type CountCallback = (error: Error | null, count: number) => void;

const records = /* @__PURE__ */ new WeakMap<Server, InnerServer>();

/**
 * Makes a server that is handed its connections behave as if it had accepted them itself. Left
 * alone it would count none, have no address, and report its close at once, with an error.
 */
export class InnerServer {
  readonly server: Server;
  readonly #closeDelay: CloseDelay;
  /** The front servers that feed it. Empty once it is closed. */
  readonly #fronts = new Set<Server>();
  #connections = 0;

  static of(server: Server): InnerServer {
    if (!records.has(server)) records.set(server, new InnerServer(server));
    return records.get(server)!;
  }

  private constructor(server: Server) {
    this.server = server;
    this.#closeDelay = new CloseDelay(server);
    Object.defineProperty(server, 'listening', {
      configurable: true,
      get: () => server.address() !== null,
    });
    patchMethod(server, 'address', (address) => () => address.call(server) ?? this.#frontAddress());
    patchMethod(server, 'getConnections', (getConnections) => (callback) => {
      const addOurs: CountCallback = (error, count) =>
        (callback as CountCallback)(error, count + this.#connections);
      return getConnections.call(server, addOurs);
    });
    patchMethod(server, 'close', (close) => (callback) => {
      if (this.#fronts.size === 0) return close.call(server, callback);
      this.#fronts.clear();
      // A drain may yet take clients that the mux has not matched.
      ServerHook.of(server).afterDrain(this.#closeDelay.hold());
      if (typeof callback === 'function') server.once('close', callback as () => void);
      return close.call(server);
    });
    if (!(Symbol.asyncDispose in server)) return;
    // Node's own bypasses `close`, or does nothing for a server that does not listen itself.
    patchMethod(server, Symbol.asyncDispose, (dispose) => async () => {
      if (this.#fronts.size === 0) await dispose.call(server);
      else await new Promise((resolve) => server.close(resolve));
    });
  }

  /** From now on `front` may hand connections over. */
  join(front: Server): void {
    this.#fronts.add(front);
  }

  /** `front` has begun to listen. An HTTP server starts to enforce its timeouts at this event. */
  announce(front: Server): void {
    this.#fronts.delete(front);
    const wasListening = this.server.listening;
    this.join(front);
    if (!wasListening) this.server.emit('listening');
  }

  /** Closes the server, unless another front still feeds it. `done` is called either way. */
  leave(front: Server, done: () => void): void {
    if (this.#fronts.has(front) && this.#fronts.size === 1) return void this.server.close(done);
    this.#fronts.delete(front);
    done();
  }

  /** Why the server would not have accepted `socket`, if it would not. */
  refusal(socket: Socket): Error | undefined {
    const { maxConnections } = this.server;
    const { blockList } = acceptSettingsOf(this.server);
    if (this.#fronts.size === 0 && !ServerHook.of(this.server).isAnyDraining) {
      return closedError('inner server');
    }
    if (this.#connections >= (maxConnections ?? Infinity)) {
      return overLimit('The number of connections', maxConnections, 'maxConnections');
    }
    const { remoteAddress, remoteFamily } = socket;
    if (
      remoteAddress &&
      blockList?.check(remoteAddress, remoteFamily === 'IPv6' ? 'ipv6' : 'ipv4')
    ) {
      return new ClosedError(`The inner server has ${remoteAddress} on its blockList`);
    }
    return undefined;
  }

  handOver(socket: Socket): void {
    const server = this.server;
    // `socket` may be a stream that a stage has wrapped around the accepted one.
    const { accepted } = connectionOf(socket);
    // By this, `watchSocket` finds the server whose requests it must track.
    setServerOf(accepted, server);
    const settings = acceptSettingsOf(server);
    if (settings.noDelay) accepted.setNoDelay(true);
    if (settings.keepAlive)
      accepted.setKeepAlive(true, (settings.keepAliveInitialDelay ?? 0) * 1000);
    if (settings.pauseOnConnect) socket.pause();
    socket.allowHalfOpen = settings.allowHalfOpen ?? false;

    const release = this.#closeDelay.hold();
    this.#connections++;
    onClose(socket, () => {
      this.#connections--;
      release();
    });
    ServerHook.of(server).handOver(socket);
  }

  #frontAddress(): ReturnType<Server['address']> {
    return [...this.#fronts].find((front) => front.listening)?.address() ?? null;
  }
}
