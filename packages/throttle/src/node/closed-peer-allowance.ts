import { Alarm } from '@x/core/internal';
import { connectionOf, onClose } from '@x/core/internal/node';
import type { Socket } from 'node:net';

/**
 * A _tail_ is the output that is still held when a stream is destroyed. Any kernel would have taken
 * this many bytes of it from a bare socket.
 */
export const MAX_TAIL = 65_536;
/** Milliseconds that a tail gets to go out. */
export const TAIL_TIME = 2000;
/** Milliseconds in which the app must read some input, or the socket is closed. */
const READ_TIMEOUT = 10_000;
/** Milliseconds for an app that has never asked for input to start reading. */
const FIRST_READ_TIMEOUT = 50;

/**
 * Bytes that reach a peer that has closed draw a reset, which fails the next ones. Had nothing been
 * slowed, the kernel would have taken them all before that. So `MAX_TAIL` bytes count as written.
 */
export class ClosedPeerAllowance {
  /** Once it is set, later writes must meet it too, and not the socket: TLS would never answer. */
  failure: Error | undefined;
  #until = -Infinity;
  #room = MAX_TAIL;
  readonly #socket: Socket;

  constructor(socket: Socket) {
    this.#socket = socket;
  }

  /** Bytes have passed late: output that the kernel took, or input that may be answered. */
  renew(): void {
    this.#until = performance.now() + TAIL_TIME;
  }

  /** What a write of `size` bytes is to report, having ended with `error` or without one. */
  outcomeOf(error: Error | null | undefined, size: number): Error | undefined {
    return error && !this.#covers(error, size) ? error : undefined;
  }

  /** Whether `size` bytes, which `error` has kept from going out, count as written. */
  #covers(error: NodeJS.ErrnoException, size: number): boolean {
    if (error.code !== 'EPIPE' || performance.now() > this.#until) return false;
    if (!this.failure) this.#closeAfterwards();
    this.failure = error;
    this.#room -= size;
    return this.#room >= 0;
  }

  /**
   * An app that writes no more would never learn of the reset. Its unread input is kept for it, for
   * as long as it goes on reading. An error would crash one that a bare socket has never given any.
   */
  #closeAfterwards(): void {
    const socket = this.#socket;
    const connection = connectionOf(socket);
    const isUnread = (): boolean =>
      socket.readableFlowing === null || (socket.isPaused() && socket.bytesRead === 0);
    let takenBefore: number | undefined;
    const check = (): void => {
      if (isUnread() && !socket.readableDidRead) return void socket.destroy();
      if (performance.now() < this.#until) return alarm.setAt(this.#until);
      const taken = socket.bytesRead - socket.readableLength;
      const hasStopped = taken === takenBefore && connection.readHolds === 0;
      if (socket.readableEnded || hasStopped) return void socket.destroy();
      if (takenBefore === undefined) socket.once('end', () => socket.destroy());
      takenBefore = taken;
      alarm.setAt(performance.now() + READ_TIMEOUT);
    };
    const alarm = new Alarm(check, { keepAlive: false });
    alarm.setAt(performance.now() + FIRST_READ_TIMEOUT);
    onClose(socket, () => alarm.clear());
  }
}
