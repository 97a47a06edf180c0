import { Server, type Socket } from 'node:net';
import { DecodeError, IoError, LimitError, TimeoutError, UnexpectedEndError } from '@x/core';
import { Alarm, nextTick, nextTurn, overLimit } from '@x/core/internal';
import { connectionOf, onClose, LongLivedMap, ServerHook } from '@x/core/internal/node';
import { noop } from '../noop.ts';
import { CloseDelay } from './close-delay.ts';
import type { InnerServer } from './inner-server.ts';
import type { Matcher } from './matchers.ts';
import { SocketTap } from './socket-tap.ts';

/** The checked arguments of `muxServer`. */
export interface FrontSettings {
  readonly routes: readonly { readonly match: Matcher; readonly inner: InnerServer }[];
  readonly fallback: InnerServer | undefined;
  readonly matchTimeout: number;
  readonly maxPeekBytes: number;
  readonly maxWaiting: number;
  readonly onDrop: ((error: unknown, socket: Socket) => void) | undefined;
}

/** The server that listens, and passes each client on to an inner one. */
export class FrontServer extends Server {
  readonly #settings: FrontSettings;
  readonly #inners: ReadonlySet<InnerServer>;
  readonly #closeDelay = new CloseDelay(this);
  readonly #sockets = new LongLivedMap<Socket>();
  /** Oldest first. */
  readonly #unmatched = new LongLivedMap<Socket>();
  #hasWarned = false;

  constructor(settings: FrontSettings) {
    // Whether a client's FIN ends the connection is for its inner server to say.
    super({ allowHalfOpen: true });
    this.#settings = settings;
    const { routes, fallback } = settings;
    this.#inners = new Set([...routes.map(({ inner }) => inner), ...(fallback ? [fallback] : [])]);
    for (const inner of this.#inners) inner.join(this);
    ServerHook.of(this).innerServers = [...this.#inners].map(({ server }) => server);
    const innerHooks = [...this.#inners].map(({ server }) => ServerHook.of(server));
    const register = (): void =>
      innerHooks.forEach(({ muxes }) => muxes.set(this, this.#unmatched));
    register();
    this.on('listening', () => {
      register();
      for (const inner of this.#inners) inner.announce(this);
    });
    this.on('close', () => innerHooks.forEach(({ muxes }) => muxes.delete(this)));
    this.on('connection', (socket) => void this.#accept(socket));
  }

  override close(callback?: (error?: Error) => void): this {
    if (ServerHook.of(this).isDraining) {
      // The mux's own drain will still let clients in, so the inner servers must stay open until it
      // closes.
      this.prependOnceListener('close', () => {
        for (const inner of this.#inners) inner.leave(this, noop);
      });
    } else {
      ServerHook.of(this).afterDrain(() => {
        for (const socket of this.#unmatched.keys()) socket.destroy();
      });
      for (const inner of this.#inners) inner.leave(this, this.#closeDelay.hold());
    }
    return super.close(callback);
  }

  closeAllConnections(): void {
    for (const socket of this.#sockets.keys()) connectionOf(socket).close({ flush: false });
  }

  async #accept(socket: Socket): Promise<void> {
    const matching = new AbortController();
    let isMatching = true;
    const alarm = abortAfter(this.#settings.matchTimeout, matching);
    this.#sockets.set(socket);
    this.#unmatched.set(socket);
    // In the next turn: when many clients connect at once, those that sent bytes are matched by
    // then.
    if (this.#unmatched.size === this.#settings.maxWaiting + 1) nextTurn(() => this.#makeRoom());
    ServerHook.of(this).beginHolding(socket);
    onClose(socket.on('error', noop), () => {
      this.#sockets.delete(socket);
      if (isMatching) matching.abort();
    });

    const tap = new SocketTap(socket, this.#settings.maxPeekBytes);
    const [choice] = await Promise.allSettled([this.#choose(tap, matching.signal)]);
    isMatching = false;
    alarm.clear();
    await tap.detach();
    this.#unmatched.delete(socket);

    // A client that ended without a byte has emitted 'end' already, so a server would wait for it
    // in vain.
    if (socket.destroyed || socket.readableEnded) return void socket.destroy();
    if (choice.status === 'rejected') return this.#drop(socket, choice.reason);
    const refusal = choice.value.refusal(socket);
    if (refusal) return this.#drop(socket, refusal);
    choice.value.handOver(socket.off('error', noop));
  }

  async #choose(tap: SocketTap, signal: AbortSignal): Promise<InnerServer> {
    const { routes, fallback } = this.#settings;
    for (const { match, inner } of routes) {
      try {
        if (await tap.inspect(match, { signal })) return inner;
      } catch (error) {
        if (fallback && signal.aborted && error instanceof TimeoutError) return fallback;
        if (!isMismatch(error)) throw error;
      }
    }
    if (fallback) return fallback;
    throw new DecodeError("The client's first bytes match no route", { offset: 0 });
  }

  /**
   * Drops the oldest unmatched clients. Most clients send at once, so silent ones cannot keep them
   * out.
   */
  #makeRoom(): void {
    const { maxWaiting } = this.#settings;
    const what = 'The number of connections that wait to be matched';
    for (const socket of this.#unmatched.keys()) {
      if (this.#unmatched.size <= maxWaiting) return;
      this.#unmatched.delete(socket);
      // Each in a tick of its own, so that an `onDrop` that throws does not keep the others open.
      nextTick(
        () => socket.destroyed || this.#drop(socket, overLimit(what, maxWaiting, 'maxWaiting')),
      );
    }
  }

  #drop(socket: Socket, error: unknown): void {
    const { onDrop } = this.#settings;
    try {
      if (onDrop) onDrop(error, socket);
      else this.#warnOfBug(error);
    } finally {
      socket.destroy();
    }
  }

  /** A matcher's bug must be seen, but no client may crash the process or fill its log by it. */
  #warnOfBug(error: unknown): void {
    if (error instanceof IoError || this.#hasWarned) return;
    this.#hasWarned = true;
    process.emitWarning(error instanceof Error ? error : String(error));
  }
}

function abortAfter(timeout: number, matching: AbortController): Alarm {
  const abort = (): void => {
    const message = `The client matched no route within matchTimeout (${timeout} ms)`;
    matching.abort(new TimeoutError(message, { kind: 'timeout', timeout }));
  };
  const alarm = new Alarm(abort, { afterIo: true, keepAlive: false });
  alarm.setAt(performance.now() + timeout);
  return alarm;
}

function isMismatch(error: unknown): boolean {
  return [UnexpectedEndError, LimitError, DecodeError].some((type) => error instanceof type);
}
