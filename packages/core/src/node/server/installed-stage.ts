import type { Server, Socket } from 'node:net';
import { nextTick } from '../../cancel/event-loop.ts';
import { bindContext } from '../../support/async-context.ts';
import { LongLivedMap } from '../../support/long-lived-map.ts';
import { noop } from '../../support/noop.ts';
import { connectionOf } from './connection.ts';
import { deferResume, handOver, holdInput } from './hand-over.ts';
import { LingeringSockets } from './lingering-sockets.ts';
import { offClose, onClose } from './on-close.ts';

/** A step between a server's accepting a connection and its `'connection'` listeners. */
export interface ConnectionStage {
  /**
   * Gets each new connection. It calls `next`, now or later, with `socket` or a stream that wraps it,
   * or else destroys `socket`. Meanwhile the socket keeps its early bytes, its errors crash nothing,
   * and closing the server destroys it. What follows `next` runs in the async context of `accept`.
   */
  accept(socket: Socket, next: (socket: Socket) => void): void;
  /** Is told of the server's other events, ahead of its listeners and without being one. */
  observe?(event: string | symbol, args: readonly unknown[]): void;
}

/** A stage's place: they run in this order, whichever was added first. */
export type StageName = 'proxy' | 'limit' | 'throttle' | 'idle';

export const STAGE_ORDER: readonly StageName[] = ['proxy', 'limit', 'throttle', 'idle'];

/** The most milliseconds that a refused client has to read its answer and close. */
const REFUSAL_LINGER_TIME = 1000;

type Next = (socket: Socket) => void;

/** What an {@link InstalledStage} is made from. */
interface Installation {
  readonly server: Server;
  readonly stage: ConnectionStage;
  /** Takes the stage out of the server's list. */
  readonly unlist: () => void;
  /** Closes a held socket at the server's `close`, in place of `destroy`, as to send a refusal. */
  readonly closeHeld: Next | undefined;
}

/**
 * A stage on one server, and the sockets that it _holds_: those that it has yet to pass on.
 *
 * A held socket is neither paused nor resumed. It reads up to its high-water mark, which is how it
 * notices a client leaving, and Node's HTTP, TLS and HTTP/2 servers all start with those bytes.
 */
export class InstalledStage {
  readonly stage: ConnectionStage;
  readonly #installation: Installation;
  /** Oldest first, each with its `next`. */
  readonly #held = new LongLivedMap<Socket, Next>();
  /** A list of its own, so that a flood of refusals evicts no lingering socket of a download. */
  readonly #refused = new LingeringSockets(REFUSAL_LINGER_TIME);

  constructor(installation: Installation) {
    this.stage = installation.stage;
    this.#installation = installation;
  }

  get held(): Socket[] {
    return [...this.#held.keys()];
  }

  /**
   * Takes the stage off its server, and passes on the sockets that it holds. A stage with
   * `closeHeld` must pass on or close those itself, as it may be refusing some.
   */
  readonly remove = (): void => {
    this.#installation.unlist();
    this.#refused.destroyAll();
    if (!this.#installation.closeHeld) for (const [socket, next] of this.#held) next(socket);
  };

  /** Gives `socket` to the stage, and what that passes on, now or later, to `passOn`. */
  accept(socket: Socket, passOn: Next): void {
    let passed = false;
    let proceed = passOn;
    const next: Next = (outer) => {
      if (passed || socket.destroyed) return;
      passed = true;
      proceed(outer);
    };
    this.stage.accept(socket, next);
    if (passed) return;
    this.#held.set(socket, next);
    proceed = this.#hold(socket, passOn);
  }

  /**
   * For a held socket that the stage will not read: withholds the end of its input until the
   * returned function is called. `onEnd` is called when that end comes.
   */
  holdInput(socket: Socket, onEnd: () => void): ReturnType<typeof holdInput> {
    return holdInput(socket, onEnd);
  }

  /** Sends `answer` in place of passing `socket` on, and closes it once the client has. */
  refuse(socket: Socket, answer: string): void {
    socket.write(answer);
    this.#refused.add(socket);
  }

  /** Closes the held sockets, as the server is closing. */
  closeHeld(): void {
    const { closeHeld = (socket) => socket.destroy() } = this.#installation;
    for (const socket of this.#held.keys()) closeHeld(socket);
  }

  /** Starts to hold `socket`. The returned function stops, and calls `passOn` in this context. */
  #hold(socket: Socket, passOn: Next): Next {
    const { server } = this.#installation;
    const stopHolding = (): void => {
      this.#held.delete(socket);
      offClose(socket.off('error', noop), stopHolding);
    };
    deferResume(socket, server);
    onClose(socket.on('error', noop), stopHolding);
    return bindContext((outer) => {
      stopHolding();
      try {
        handOver(socket, server, () => passOn(outer));
        if ('closeIdleConnections' in server) deliverEarlyBytes(socket);
      } catch (error) {
        // Uncaught, as from a bare server's listener, and not thrown at the caller of `next`.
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
  // The buffered bytes are the start of a handshake, which TLS takes from the buffer itself.
  if ('encrypted' in connection.socket && !('encrypted' in held)) return;
  for (const layer of [held, connection.socket]) {
    while (layer.readableFlowing && layer.readableLength > 0 && layer.read() !== null);
  }
}
