import type { Server, Socket } from 'node:net';
import { nextTick } from '../../cancel/event-loop.ts';
import type { LongLivedMap } from '../../support/long-lived-map.ts';
import { noop } from '../../support/noop.ts';
import { patchMethod } from '../../support/patch-method.ts';
import { WrapperCache } from '../../support/wrapper-cache.ts';
import { checkServer } from './check-server.ts';
import { connectionOf } from './connection.ts';
import { deferResume, handOver } from './hand-over.ts';
import {
  type ConnectionStage,
  InstalledStage,
  STAGE_ORDER,
  type StageName,
} from './installed-stage.ts';
import { trackHttp } from './track-http.ts';

/** A stage, and its place: by the rank of its name, and then by when it was added. */
interface Entry {
  readonly installed: InstalledStage;
  readonly rank: number;
  readonly serial: number;
}

const hooks = /* @__PURE__ */ new WrapperCache<ServerHook>();

const byPlace = (a: Entry, b: Entry): number => a.rank - b.rank || a.serial - b.serial;

/**
 * Runs one server's new connections through its stages, by patching its `emit` while it has any.
 *
 * It also links a server to the muxes that feed it. A _mux_ is peek's `muxServer`: it listens, looks
 * at each client's first bytes, and hands the socket to one of its inner servers.
 */
export class ServerHook {
  /** If the server is a mux: those that it hands its connections to. */
  innerServers: readonly Server[] = [];
  /** The muxes that feed the server, each with the sockets that it has yet to route. */
  readonly muxes: Map<Server, LongLivedMap<Socket>> = new Map();
  readonly #server: Server;
  readonly #afterDrain: (() => void)[] = [];
  readonly #restores: (() => void)[] = [];
  #emitConnection: (socket: Socket) => unknown = noop;
  #entries: readonly Entry[] = [];
  /** Whether a stage has been added that needs `Connection#exchanges`: any but the throttle. */
  #tracksExchanges = false;
  #serial = 0;
  #drains = 0;

  /** The one hook of `server`. If that is no server, it throws a `TypeError` that calls it `name`. */
  static of(server: Server, name = 'server'): ServerHook {
    checkServer(name, server);
    return hooks.get(server, () => new ServerHook(server));
  }

  private constructor(server: Server) {
    this.#server = server;
  }

  /** At the server's `close`, `closeHeld` gets each socket that the stage holds, and must close it. */
  add(
    name: StageName,
    stage: ConnectionStage,
    closeHeld?: (socket: Socket) => void,
  ): InstalledStage {
    const server = this.#server;
    if (process.versions.bun && 'headersTimeout' in server) warnIfBunListens(server, name);
    this.#tracksExchanges ||= name !== 'throttle';
    if (this.#entries.length === 0) this.#patchServer();
    const unlist = (): void => {
      this.#entries = this.#entries.filter((other) => other !== entry);
      if (this.#entries.length === 0) for (const restore of this.#restores.splice(0)) restore();
    };
    const installed = new InstalledStage({ server, stage, unlist, closeHeld });
    const entry = { installed, rank: STAGE_ORDER.indexOf(name), serial: this.#serial++ };
    this.#entries = [...this.#entries, entry].sort(byPlace);
    return installed;
  }

  /** The sockets that the stages have yet to pass on. */
  get held(): Socket[] {
    return this.#entries.flatMap(({ installed }) => installed.held);
  }

  /** The sockets that a mux has accepted, and may yet hand to this server. */
  get heldByMuxes(): Socket[] {
    return [...this.muxes].flatMap(([mux, unmatched]) => {
      const { held, heldByMuxes } = ServerHook.of(mux);
      return [...unmatched.keys(), ...held, ...heldByMuxes];
    });
  }

  /** For a mux: call it on the mux's own hook, as it starts to look at the first bytes of `socket`. */
  beginHolding(socket: Socket): void {
    deferResume(socket, this.#server);
  }

  /** For a mux: emits `socket` on this server, with its input timed as a new connection's is. */
  handOver(socket: Socket): void {
    handOver(socket, this.#server, () => this.#server.emit('connection', socket));
  }

  /**
   * Begins a drain: the server's `close` then leaves open the sockets that its stages and muxes hold,
   * so that they can still be served.
   *
   * @returns The function that ends the drain. Call it once.
   */
  beginDrain(): () => void {
    this.#drains++;
    return () => {
      if (--this.#drains === 0) for (const retry of this.#afterDrain.splice(0)) retry();
    };
  }

  get isDraining(): boolean {
    return this.#drains > 0;
  }

  /** Whether this server, or one that it feeds, is draining. */
  get isAnyDraining(): boolean {
    return this.#findDraining() !== undefined;
  }

  /**
   * Calls `callback` once {@link isAnyDraining} is false, in the next tick at the earliest: a drain
   * may begin just after a `close`.
   */
  afterDrain(callback: () => void): void {
    nextTick(() => {
      const draining = this.#findDraining();
      if (draining) draining.#afterDrain.push(() => this.afterDrain(callback));
      else callback();
    });
  }

  #findDraining(): ServerHook | undefined {
    if (this.isDraining) return this;
    return this.innerServers.map((inner) => ServerHook.of(inner).#findDraining()).find(Boolean);
  }

  #patchServer(): void {
    const server = this.#server;
    const restoreEmit = patchMethod(server, 'emit', (emit) => {
      this.#emitConnection = (socket) => emit.call(server, 'connection', socket);
      return (event, ...args) => {
        if (event === 'connection') return this.#accept(args[0] as Socket);
        trackHttp(event, args[0], args[1], this.#tracksExchanges);
        for (const { installed } of this.#entries) {
          installed.stage.observe?.(event as string | symbol, args);
        }
        return emit.call(server, event, ...args);
      };
    });
    this.#restores.push(restoreEmit);

    // The server's listeners know nothing of held sockets, yet its close would wait for them.
    // `asyncDispose` is patched too, as an HTTP/2 server's does not call `close`.
    for (const name of ['close', 'closeAllConnections', Symbol.asyncDispose]) {
      if (!(name in server)) continue;
      const restore = patchMethod(server, name, (original) => (...args) => {
        if (name === 'closeAllConnections') for (const socket of this.held) socket.destroy();
        else if (!this.isDraining) this.#closeHeld();
        return original.apply(server, args);
      });
      this.#restores.push(restore);
    }
  }

  #closeHeld(): void {
    const close = (): void => this.#entries.forEach(({ installed }) => installed.closeHeld());
    // An inner server that is draining may still serve the sockets that its mux holds.
    if (this.innerServers.length > 0) this.afterDrain(close);
    else close();
  }

  #accept(socket: Socket): true {
    connectionOf(socket).keepContext();
    this.#passTo(this.#entries[0], socket);
    return true;
  }

  /** Without an `entry`, the socket has been through all stages. */
  #passTo(entry: Entry | undefined, socket: Socket): void {
    if (!entry) return void this.#emitConnection(socket);
    entry.installed.accept(socket, (outer) => {
      if (outer !== socket) connectionOf(socket).wrapIn(outer);
      // By place and not by index, as stages may have come and gone while the socket was held.
      const following = this.#entries.find((other) => byPlace(other, entry) > 0);
      this.#passTo(following, outer);
    });
  }
}

function warnIfBunListens(server: Server, name: StageName): void {
  if (!server.listening) return void server.once('listening', () => warnIfBunListens(server, name));
  process.emitWarning(
    `The ${name} stage misses the traffic of an HTTP server that Bun itself listens with. Listen ` +
      "with a net server that passes each socket on: server.emit('connection', socket).",
  );
}
