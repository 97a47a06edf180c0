import type { Server, Socket } from 'node:net';
import { nextTick } from '../../cancel/breather.ts';
import { bindContext } from '../../support/async-context.ts';
import { noop } from '../../support/noop.ts';
import { patchMethod } from '../../support/patch-method.ts';
import { Roster } from '../../support/roster.ts';
import { WrapperCache } from '../../support/wrapper-cache.ts';
import { connectionOf } from './connection.ts';
import { deferResume, handOver } from './hand-over.ts';
import { offClose, onClose } from './on-close.ts';
import { trackHttp } from './track-http.ts';

/** A step between a server's accepting a connection and its `'connection'` listeners. */
export interface ConnectionStage {
  /**
   * Gets each new connection. It calls `next`, now or later, with `socket` or a stand-in for it, or
   * else destroys `socket`. Meanwhile the socket keeps its early bytes, its errors crash nothing,
   * and closing the server destroys it. What follows `next` runs in the async context of `accept`.
   */
  accept(socket: Socket, next: (socket: Socket) => void): void;
  /** Is told of the server's other events, ahead of its listeners and without being one. */
  observe?(event: string | symbol, args: readonly unknown[]): void;
}

/** A symbol, so that no method of a user's stage is taken for it. */
export const DISMISS: unique symbol = Symbol('dismiss');

/** A stage that has a last word for those whom it holds. Taking it off passes none of them on. */
export interface DismissingStage extends ConnectionStage {
  /** Gets each at the server's `close`, and sees to its close. `closeAllConnections` does not ask. */
  [DISMISS](socket: Socket): void;
}

interface StageNeeds {
  /** Whether it needs each {@link Connection} to know its open requests. By default it does. */
  readonly tracksExchanges?: boolean;
}

type Next = (socket: Socket) => void;

interface Slot {
  readonly stage: ConnectionStage & Partial<DismissingStage>;
  readonly rank: number;
  readonly serial: number;
  /** The sockets that the stage has yet to pass on, oldest first, each with its `next`. */
  readonly held: Roster<Socket, Next>;
}

const hooks = /* @__PURE__ */ new WrapperCache<ServerHook>();

const bySlotOrder = (a: Slot, b: Slot): number => a.rank - b.rank || a.serial - b.serial;

/**
 * Runs one server's new connections through its stages, by standing in for its `emit`.
 *
 * A held socket is neither paused nor resumed. It reads up to its high-water mark, which is how it
 * notices a client leaving, and Node's HTTP, TLS and HTTP/2 servers all start with those bytes.
 */
export class ServerHook {
  /** If the server is a mux: those that it hands its connections to. */
  innerServers: readonly Server[] = [];
  /** The muxes that feed the server, each with its clients that it has yet to match. */
  readonly fronts: Map<Server, Roster<Socket>> = new Map();
  readonly #server: Server;
  readonly #afterSparing: (() => void)[] = [];
  readonly #restores: (() => void)[] = [];
  #emitConnection: (socket: Socket) => unknown = noop;
  #slots: readonly Slot[] = [];
  /** Once a stage has been added that may ask what a connection is doing. */
  #tracksExchanges = false;
  #serial = 0;
  #sparers = 0;

  static of(server: Server): ServerHook {
    return hooks.get(server, () => new ServerHook(server));
  }

  private constructor(server: Server) {
    this.#server = server;
  }

  add(
    rank: number,
    stage: ConnectionStage,
    { tracksExchanges = true }: StageNeeds = {},
  ): () => void {
    this.#tracksExchanges ||= tracksExchanges;
    if (this.#slots.length === 0) this.#install();
    const slot: Slot = { stage, rank, serial: this.#serial++, held: new Roster() };
    this.#slots = [...this.#slots, slot].sort(bySlotOrder);
    return () => this.#remove(slot);
  }

  /** The sockets that the stages have yet to pass on. */
  get held(): Socket[] {
    return this.#slots.flatMap(({ held }) => [...held.keys()]);
  }

  /** The sockets that a mux in front has accepted, and may yet hand to this server. */
  get approaching(): Socket[] {
    return [...this.fronts].flatMap(([front, unmatched]) => {
      const { held, approaching } = ServerHook.of(front);
      return [...unmatched.keys(), ...held, ...approaching];
    });
  }

  /**
   * Has `close` leave the held and the approaching sockets alone, to be served after it.
   *
   * @returns The function that ends this. Call it once.
   */
  spareHeld(): () => void {
    this.#sparers++;
    return () => {
      if (--this.#sparers === 0) for (const retry of this.#afterSparing.splice(0)) retry();
    };
  }

  get isSparing(): boolean {
    return this.#sparers > 0;
  }

  /** Whether this server, or one that it feeds, is sparing. */
  get isAnySparing(): boolean {
    return this.#findSparing() !== undefined;
  }

  /**
   * Calls `callback` once {@link isAnySparing} is false, in the next tick at the earliest: a drain
   * may begin just after a `close`.
   */
  afterSparing(callback: () => void): void {
    nextTick(() => {
      const sparing = this.#findSparing();
      if (sparing) sparing.#afterSparing.push(() => this.afterSparing(callback));
      else callback();
    });
  }

  #findSparing(): ServerHook | undefined {
    if (this.isSparing) return this;
    return this.innerServers.map((inner) => ServerHook.of(inner).#findSparing()).find(Boolean);
  }

  #remove(slot: Slot): void {
    this.#slots = this.#slots.filter((other) => other !== slot);
    if (this.#slots.length === 0) for (const restore of this.#restores.splice(0)) restore();
    if (!slot.stage[DISMISS]) for (const [socket, next] of slot.held) next(socket);
  }

  #install(): void {
    const server = this.#server;
    const restoreEmit = patchMethod(server, 'emit', (emit) => {
      this.#emitConnection = (socket) => emit.call(server, 'connection', socket);
      return (event, ...args) => {
        if (event === 'connection') return this.#accept(args[0] as Socket);
        trackHttp(event, args[0], args[1], this.#tracksExchanges);
        for (const { stage } of this.#slots) stage.observe?.(event as string | symbol, args);
        return emit.call(server, event, ...args);
      };
    });
    this.#restores.push(restoreEmit);

    // The server knows nothing of held sockets, yet would wait for them to close. The disposal of
    // an HTTP/2 server does not call its `close`.
    for (const name of ['close', 'closeAllConnections', Symbol.asyncDispose]) {
      if (!(name in server)) continue;
      const restore = patchMethod(server, name, (original) => (...args) => {
        if (name === 'closeAllConnections') for (const socket of this.held) socket.destroy();
        else if (!this.isSparing) this.#dismissAtClose();
        return original.apply(server, args);
      });
      this.#restores.push(restore);
    }
  }

  /** The clients of a mux may be expected by the drain of an inner server. */
  #dismissAtClose(): void {
    if (this.innerServers.length === 0) this.#dismissHeld();
    else this.afterSparing(() => this.#dismissHeld());
  }

  #dismissHeld(): void {
    for (const { stage, held } of this.#slots) {
      for (const socket of held.keys()) {
        if (stage[DISMISS]) stage[DISMISS](socket);
        else socket.destroy();
      }
    }
  }

  #accept(socket: Socket): true {
    connectionOf(socket).keepContext();
    this.#advance(socket, this.#slots[0]);
    return true;
  }

  #advance(socket: Socket, slot: Slot | undefined): void {
    if (!slot) return void this.#emitConnection(socket);

    const connection = connectionOf(socket);
    const passOn: Next = (outer) => {
      if (outer !== socket) connection.wrapIn(outer);
      this.#advance(
        outer,
        this.#slots.find((other) => bySlotOrder(other, slot) > 0),
      );
    };
    let passed = false;
    let proceed = passOn;
    const next: Next = (outer) => {
      if (passed || socket.destroyed) return;
      passed = true;
      proceed(outer);
    };
    slot.stage.accept(socket, next);
    if (passed) return;

    slot.held.set(socket, next);
    proceed = this.#hold(socket, slot, passOn);
  }

  /** Looks after a socket that `slot` holds. The result ends that, and calls `passOn` in this context. */
  #hold(socket: Socket, slot: Slot, passOn: Next): Next {
    const letGo = (): void => {
      slot.held.delete(socket);
      offClose(socket.off('error', noop), letGo);
    };
    deferResume(socket, this.#server);
    onClose(socket.on('error', noop), letGo);
    return bindContext((outer) => {
      letGo();
      try {
        handOver(socket, this.#server, () => passOn(outer));
        if ('closeIdleConnections' in this.#server) deliverEarlyBytes(socket);
      } catch (error) {
        // As from a listener of a bare server, and not into whatever let this connection in.
        nextTick(() => {
          throw error;
        });
      }
    });
  }
}

/**
 * Has an HTTP server parse what came during the wait, without waiting for the next tick. Until it
 * has, Node 26 takes the connection for idle, and a `close` would reset it.
 */
function deliverEarlyBytes(held: Socket): void {
  const connection = connectionOf(held);
  // They are the start of a handshake, which TLS takes from the buffer itself.
  if ('encrypted' in connection.socket && !('encrypted' in held)) return;
  for (const layer of [held, connection.socket]) {
    while (layer.readableFlowing && layer.readableLength > 0 && layer.read() !== null);
  }
}
