import type { Server, Socket } from 'node:net';
import { noop } from '../noop.ts';
import { WrapperCache } from '../wrapper-cache.ts';
import type { ConnectionStage } from './connection-stage.ts';
import { connectionOf } from './connection.ts';
import { offClose, onClose } from './on-close.ts';
import { patchMethod } from './patch-method.ts';
import { trackHttp } from './track-http.ts';

interface Slot {
  readonly stage: ConnectionStage;
  readonly rank: number;
  readonly serial: number;
  /** The sockets that the stage has yet to pass on, oldest first, each with its `next`. */
  readonly held: Map<Socket, (socket: Socket) => void>;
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
  readonly #server: Server;
  readonly #restores: (() => void)[] = [];
  #emitConnection: (socket: Socket) => unknown = noop;
  #slots: readonly Slot[] = [];
  #serial = 0;

  static of(server: Server): ServerHook {
    return hooks.get(server, () => new ServerHook(server));
  }

  private constructor(server: Server) {
    this.#server = server;
  }

  add(rank: number, stage: ConnectionStage): () => void {
    if (this.#slots.length === 0) this.#install();
    const slot: Slot = { stage, rank, serial: this.#serial++, held: new Map() };
    this.#slots = [...this.#slots, slot].sort(bySlotOrder);
    return () => this.#remove(slot);
  }

  #remove(slot: Slot): void {
    this.#slots = this.#slots.filter((other) => other !== slot);
    if (this.#slots.length === 0) for (const restore of this.#restores.splice(0)) restore();
    for (const [socket, next] of slot.held) next(socket);
  }

  #install(): void {
    const server = this.#server;
    const restoreEmit = patchMethod(server, 'emit', (emit) => {
      this.#emitConnection = (socket) => emit.call(server, 'connection', socket);
      return (...args) => {
        if (args[0] !== 'connection') {
          this.#observe(args);
          return emit.apply(server, args);
        }
        this.#advance(args[1] as Socket, this.#slots[0]);
        return true;
      };
    });
    this.#restores.push(restoreEmit);

    // The server knows nothing of held sockets, yet would wait for them to close.
    for (const name of ['close', 'closeAllConnections']) {
      if (!(name in server)) continue;
      const restore = patchMethod(server, name, (original) => (...args) => {
        for (const { held } of this.#slots) for (const socket of held.keys()) socket.destroy();
        return original.apply(server, args);
      });
      this.#restores.push(restore);
    }
  }

  #observe(args: readonly unknown[]): void {
    trackHttp(args[0], args[1], args[2]);
    for (const { stage } of this.#slots) stage.observe?.(args[0] as string | symbol, args.slice(1));
  }

  #advance(socket: Socket, slot: Slot | undefined): void {
    if (!slot) return void this.#emitConnection(socket);

    const connection = connectionOf(socket);
    let passed = false;
    let letGo = noop;
    const next = (outer: Socket): void => {
      if (passed || socket.destroyed) return;
      passed = true;
      letGo();
      if (outer !== socket) connection.wrapIn(outer);
      this.#advance(
        outer,
        this.#slots.find((other) => bySlotOrder(other, slot) > 0),
      );
    };
    slot.stage.accept(socket, next);
    if (passed) return;

    letGo = () => {
      slot.held.delete(socket);
      offClose(socket.off('error', noop), letGo);
    };
    slot.held.set(socket, next);
    onClose(socket.on('error', noop), letGo);
  }
}
