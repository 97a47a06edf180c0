import { Alarm, now } from '@x/core/internal';
import { type Connection, onClose } from '@x/core/internal/node';
import type { Valve } from './valve.ts';

/** Any kernel would have taken this many bytes from a bare socket. They get this long to go out. */
export const TAIL = 65_536;
export const TAIL_TIME = 2000;
const READ_PATIENCE = 10_000;

/**
 * Bytes that reach a peer that has closed draw a reset, which fails the next ones. Had nothing been
 * slowed, the kernel would have taken them all before that. So a tail's worth count as written.
 */
export class Grace {
  /** Once it is set, later writes must meet it too, and not the socket: TLS would never answer. */
  failure: Error | undefined;
  #until = -Infinity;
  #room = TAIL;
  readonly #connection: () => Connection;

  constructor(connection: () => Connection) {
    this.#connection = connection;
  }

  /** Whether any bytes have been slowed. */
  get hasBegun(): boolean {
    return this.#until > -Infinity;
  }

  /** Bytes have passed late: output that the kernel took, or input that may be answered. */
  renew(): void {
    this.#until = now() + TAIL_TIME;
  }

  /** Has `valve` go on after a piece of `size` bytes, unless an `error` must end the write. */
  afterPiece(valve: Valve, size: number, error: Error | null | undefined): boolean {
    if (!error) this.renew();
    else if (this.#covers(error, size + valve.size)) valve.waive();
    else return false;
    valve.resume();
    return true;
  }

  /** What a write of `size` bytes is to report, having ended with `error` or without one. */
  outcomeOf(error: Error | null | undefined, size: number): Error | undefined {
    return error && !this.#covers(error, size) ? error : undefined;
  }

  /** Whether `size` bytes, which `error` has kept from going out, count as written. */
  #covers(error: NodeJS.ErrnoException, size: number): boolean {
    if (error.code !== 'EPIPE' || now() > this.#until) return false;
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
    const connection = this.#connection();
    const { socket } = connection;
    let takenBefore: number | undefined;
    const look = (): void => {
      const taken = socket.bytesRead - socket.readableLength;
      const hasStopped = taken === takenBefore && connection.readHolds === 0;
      if (socket.readableEnded || hasStopped) return void socket.destroy();
      if (takenBefore === undefined) socket.once('end', () => socket.destroy());
      takenBefore = taken;
      alarm.setAt(now() + READ_PATIENCE);
    };
    const alarm = new Alarm(look, { keepAlive: false });
    alarm.setAt(this.#until);
    onClose(socket, () => alarm.clear());
  }
}
