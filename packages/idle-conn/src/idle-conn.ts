/// <reference lib="esnext.disposable" preserve="true" />
import type { SinkWriter, SourceReader, WaitOptions } from '@x/core';
import { hasReceivedEnd } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { ConnReader, ConnWriter } from './conn/streams.ts';
import { watchSocket } from './watch-socket.ts';
import { checkSocket, checkWatchOptions } from './watch/arguments.ts';
import type { SocketWatch, WatchOptions } from './watch/contract.ts';
import type { WatchLimits } from './watch/limits.ts';

/** Options of an {@link IdleConn}. `onIdle` gets the `IdleConn`. */
export type IdleConnOptions = WatchOptions<IdleConn>;

type Addresses = Pick<Socket, 'localAddress' | 'localPort' | 'remoteAddress' | 'remotePort'>;

/**
 * A socket as a reader and a writer, with an idle watch and the deadlines of Go's `net.Conn`.
 * After an idle close, calls fail with the watch's `TimeoutError`, once the bytes that had arrived
 * have been read. If the input's end had arrived too, reads give that instead. Each direction ends
 * by itself, so `close` it, or declare it with `await using`.
 *
 * @example
 * ```ts no-run
 * import { IdleConn } from '@x/idle-conn';
 * import { connect } from 'node:net';
 *
 * await using conn = new IdleConn(connect(6379, 'localhost'), { idleTimeout: 30_000 });
 * conn.setDeadline(new Date(Date.now() + 1_000));
 * await conn.writer.write(new TextEncoder().encode('PING\r\n'));
 * console.log(await conn.reader.read());
 * ```
 */
export class IdleConn implements AsyncDisposable {
  /** The input. Closing it before its end closes the connection. */
  readonly reader: SourceReader;
  /** The output. Closing it is `closeWrite`, and aborting it closes the connection. */
  readonly writer: SinkWriter;
  readonly #socket: Socket;
  readonly #watch: SocketWatch;
  readonly #reader: ConnReader;
  readonly #writer: ConnWriter;
  /** A closed socket forgets them. */
  #addresses: Addresses | undefined;

  /** Takes over reading and writing `socket`, which may still be connecting. */
  constructor(socket: Socket, options: IdleConnOptions = {}) {
    checkSocket(socket);
    const { limits, preventClose } = checkWatchOptions(options);
    const { onIdle } = options;
    this.#socket = socket;
    this.reader = this.#reader = new ConnReader(socket);
    this.writer = this.#writer = new ConnWriter(socket);
    this.#watch = watchSocket(socket, {
      ...limits,
      preventClose,
      onIdle: (_, event) => {
        if (!preventClose) {
          this.#reader.expireAsIdle(event.error, hasReceivedEnd(socket));
          this.#writer.expireAsIdle(event.error);
        }
        onIdle?.(this, event);
      },
    });
    // Otherwise Node would end the output as soon as the input ends.
    socket.allowHalfOpen = true;
    if (socket.connecting) socket.once('connect', () => this.#keepAddresses());
    else this.#keepAddresses();
  }

  /** Our IP address. Like the other three it is known once connected, and stays after the close. */
  get localAddress(): string | undefined {
    return this.#addresses?.localAddress;
  }

  /** Our port. */
  get localPort(): number | undefined {
    return this.#addresses?.localPort;
  }

  /** The peer's IP address. */
  get remoteAddress(): string | undefined {
    return this.#addresses?.remoteAddress;
  }

  /** The peer's port. */
  get remotePort(): number | undefined {
    return this.#addresses?.remotePort;
  }

  /** The idle limits in force. */
  get limits(): Readonly<WatchLimits> {
    return this.#watch.limits;
  }

  /** Milliseconds until the watch times out, as in `SocketWatch`. Deadlines do not count. */
  get timesOutIn(): number {
    return this.#watch.timesOutIn;
  }

  /** The same as a time of day, or `null` while no clock runs. */
  get timesOutAt(): Date | null {
    return this.#watch.timesOutAt;
  }

  /** Changes the idle limits that are given, keeps the others, and starts their clocks afresh. */
  setLimits(limits: WatchLimits): void {
    this.#watch.setLimits(limits);
  }

  /** Sets both the read and the write deadline. */
  setDeadline(deadline: Date | null): void {
    this.setReadDeadline(deadline);
    this.setWriteDeadline(deadline);
  }

  /**
   * From `deadline` on, waiting and later reads fail with a `TimeoutError` of kind `'deadline'`,
   * even if bytes are at hand. Nothing is lost: move it, or clear it with `null`, and read on.
   */
  setReadDeadline(deadline: Date | null): void {
    this.#reader.deadline.set(deadline);
  }

  /** Likewise for writes and `closeWrite`. The error's `bytesWritten` says where to go on from. */
  setWriteDeadline(deadline: Date | null): void {
    this.#writer.deadline.set(deadline);
  }

  /** Flushes and ends the output. The input stays open. */
  closeWrite(options?: WaitOptions): Promise<void> {
    return this.writer.close(options);
  }

  /**
   * Closes both directions without waiting for the peer, and rejects waiting calls with
   * `ClosedError`. Writes that have resolved are still delivered. Can be repeated.
   */
  async close(): Promise<void> {
    this.dispose();
    const closing = Promise.all([this.reader.close(), this.writer.abort()]);
    this.#socket.destroy();
    await closing;
  }

  /** Stops the idle watch only. The connection stays open, and its deadlines in force. */
  dispose(): void {
    this.#watch.dispose();
  }

  /** Closes the connection. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #keepAddresses(): void {
    const { localAddress, localPort, remoteAddress, remotePort } = this.#socket;
    this.#addresses = { localAddress, localPort, remoteAddress, remotePort } as Addresses;
  }
}
