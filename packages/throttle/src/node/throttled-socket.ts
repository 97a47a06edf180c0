import { nextTick, nextTurn } from '@x/core/internal';
import {
  type Connection,
  connectionOf,
  endInputWith,
  lendReads,
  lingerOnClose,
  onClose,
  type QueuedWrite,
  queuedWritesOf,
} from '@x/core/internal/node';
import { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { Share } from '../schedule/share.ts';
import { bindCallback } from './bind-callback.ts';
import { Lag } from './lag.ts';
import { restartTimeout } from './restart-timeout.ts';
import { SocketFacade } from './socket-facade.ts';
import { type Done, SocketOutput, totalSizeOf } from './socket-output.ts';
import { Valve } from './valve.ts';
import { isSlowingWrite } from './write-gate.ts';

interface StandInOptions {
  readonly read?: Share | undefined;
  readonly write?: Share | undefined;
  /** For `pauseOnConnect`: nothing is read from the socket until something is from the stand-in. */
  readonly startsPaused?: boolean | undefined;
}

/**
 * Stands in for a socket, with a valve in each direction. Patching the socket itself would not do,
 * as HTTP, TLS and HTTP/2 go straight to its native handle.
 */
export class ThrottledSocket extends SocketFacade {
  /** The bytes that have got past the throttle. */
  bytesRead = 0;
  readonly #inner: Duplex;
  readonly #connection: Connection;
  readonly #input: Valve;
  readonly #output: SocketOutput;
  #lag: Lag | undefined;
  #inputWasSlowed = false;
  #inputEnded = false;
  #innerClosed: boolean;
  #hadError = false;

  /** `inner` is a socket, or a stream that Node gives out in place of one. */
  constructor(inner: Duplex, { read, write, startsPaused }: StandInOptions) {
    super(inner);
    const connection = (this.#connection = connectionOf(this.underlying));
    this.#inner = inner;
    this.#input = new Valve(read, {
      send: (parts) => {
        this.#noteProgress();
        this.#output.grace.renew();
        this.#lag?.look(0);
        return parts.map((part) => this.#deliver(part)).at(-1)!;
      },
      drained: () => (this.#inputEnded ? this.#endInput() : inner.resume()),
      hold: (change) => (connection.readHolds += change),
      fail: (error) => this.destroy(error),
    });
    this.#output = new SocketOutput(inner, write, connection, {
      onPiece: () => this.#noteProgress(),
      onSent: (count) => this.#lag?.look(count),
      fail: (error) => (this.destroyed ? inner.destroy() : this.destroy(error)),
    });
    this.#innerClosed = inner.destroyed;
    endInputWith(this, () => this.#endInput());
    if (startsPaused) this.pause();
    this.#follow(inner);
  }

  /** All bytes that were written, those still queued included, as on a socket. */
  get bytesWritten(): number {
    return this.#output.bytesTaken + totalSizeOf(queuedWritesOf(this));
  }

  /** Whether bytes have yet to pass that would have, were it not for the throttle. */
  get isBehind(): boolean {
    if (this.destroyed) return false;
    if (this.#isHeld) return true;
    // TLS has more to write, and has yet to hear that its last write is over.
    return this.#connection.socket.writableLength > 0 && !!this.wrapper && !this.#output.isBlocked;
  }

  get #isHeld(): boolean {
    return !this.destroyed && (this.#input.held || this.#output.valve.busy);
  }

  /** See {@link Lag.whenOver}. */
  whenCaughtUp(callback: () => void): void {
    (this.#lag ??= new Lag(() => this.#isHeld)).whenOver(callback);
  }

  /**
   * Calls `end`, which tells a layer that its input is over. At that an HTTP/1 server drops the
   * answers that it has yet to write, so it is told once it has caught up with them.
   */
  passEnd(end: () => void): void {
    if (this.#connection.protocol === 'http1' && this.isBehind) this.whenCaughtUp(end);
    else end();
  }

  /** Makes small reads cheaper. Only for a socket that nothing else reads natively, as at accept. */
  takeOverReads(): void {
    const inner = this.#inner;
    lendReads(inner, (length, buffer) => {
      // HTTP and TLS copy what they keep. An app may expect a chunk to have its memory to itself.
      const isCopied = this.#connection.protocol === 'http1' || this.wrapper !== undefined;
      const chunk = isCopied ? Buffer.allocUnsafe(length) : Buffer.allocUnsafeSlow(length);
      buffer.copy(chunk, 0, 0, length);
      const isNext = inner.readableFlowing === true && inner.readableLength === 0;
      if (!isNext || inner.listenerCount('data') > 1) return inner.push(chunk);
      this.#receive(chunk);
      return true;
    });
  }

  get valves(): { readonly read: Valve; readonly write: Valve } {
    return { read: this.#input, write: this.#output.valve };
  }

  override write(chunk: unknown, encoding?: unknown, done?: unknown): boolean {
    if (this.writableEnded && this.readableEnded && !this.allowHalfOpen) {
      return this.#failAfterEnd(typeof encoding === 'function' ? encoding : done);
    }
    if (!this.#output.valve.busy) return super.write(chunk, encoding as never, done as never);
    return super.write(chunk, bindCallback(encoding as never), bindCallback(done as never));
  }

  override end(...args: unknown[]): this {
    return super.end(...(args.map(bindCallback) as []));
  }

  override _read(): void {
    this.#input.resume();
    if (this.#input.empty) this.#inner.resume();
  }

  override _write(chunk: Buffer | string, encoding: BufferEncoding, done: Done): void {
    this.#output.write({ chunk, encoding }, done);
  }

  override _writev(writes: QueuedWrite[], done: Done): void {
    this.#output.write(writes, done);
  }

  override _final(done: Done): void {
    this.#output.end(done);
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#hadError = error !== null;
    // Input that the throttle has left in the kernel would turn the close into a reset.
    if (this.#input.held && !this.#inner.destroyed) lingerOnClose(this.#connection);
    this.#input.close();
    // Behind a write that a gate has cut short, they would leave a hole in the output.
    const queued = this.writableCorked > 0 || isSlowingWrite(this) ? [] : queuedWritesOf(this);
    const endWrite = this.#output.destroy(queued, error);
    done(error && this.#failAbove(error) ? null : error);
    endWrite();
    this.#lag?.look(0);
    if (this.#innerClosed) nextTick(() => this.#emitClose());
  }

  /** With a socket's code for a write after the peer has ended both sides, which apps expect. */
  #failAfterEnd(done: unknown): false {
    const error = Object.assign(new Error('The peer has ended the connection'), { code: 'EPIPE' });
    if (typeof done === 'function') nextTick(() => (done as Done)(error));
    this.destroy(error);
    return false;
  }

  /**
   * Fails the TLS socket above, if there is one, in this one's place. Otherwise it would report the
   * error without being destroyed, and then a second one for the write that was cut off.
   */
  #failAbove(error: Error): boolean {
    const { socket } = this.#connection;
    if (!this.wrapper || socket === (this as Duplex)) return false;
    socket.destroy(error);
    return true;
  }

  #follow(inner: Duplex): void {
    // Its input ends before ours does, and the answer to the last bytes must still get out.
    inner.allowHalfOpen = true;
    inner.on('data', (chunk: Buffer) => this.#receive(chunk));
    inner.on('end', () => this.#onInnerEnd());
    inner.on('error', (error) => this.destroy(error));
    this.underlying.on('timeout', () => this.#onTimeout());
    onClose(inner, () => this.#onInnerClose());
    if (inner.destroyed) this.destroy();
    else if (inner.readableEnded) this.#onInnerEnd();
    else if (!this.isPaused()) inner.resume();
  }

  #receive(chunk: Buffer): void {
    if (this.destroyed) return;
    this.#inputWasSlowed = !this.#input.admits(chunk.length);
    if (this.#inputWasSlowed) {
      this.#pauseInner();
      this.#input.put([chunk]);
    } else if (!this.#deliver(chunk)) {
      this.#pauseInner();
    }
  }

  /** As a stream, which reads on to its high-water mark and so notices a peer that leaves. */
  #pauseInner(): void {
    if (this.#inner instanceof Socket) Duplex.prototype.pause.call(this.#inner);
    else this.#inner.pause();
  }

  #deliver(piece: Buffer): boolean {
    this.bytesRead += piece.length;
    return this.push(piece);
  }

  #onInnerEnd(): void {
    this.#inputEnded = true;
    if (this.#input.empty) this.#endInput();
  }

  /** A socket's end comes a turn after its last bytes, which a handler can answer meanwhile. */
  #endInput(): void {
    const end = (): void => this.passEnd(() => this.endInput());
    if (this.#inputWasSlowed) nextTurn(end);
    else end();
  }

  /** To the timers of the layers, a large chunk that trickles through looks like silence. */
  #noteProgress(): void {
    const { socket, session } = this.#connection;
    restartTimeout(this);
    if (!this.wrapper) return;
    if (socket !== (this as Duplex)) restartTimeout(socket);
    if (session) restartTimeout(session);
  }

  #onTimeout(): void {
    if (this.#input.held || this.#output.valve.held) this.#noteProgress();
    else this.emit('timeout');
  }

  #onInnerClose(): void {
    if (this.#innerClosed) return;
    this.#innerClosed = true;
    if (this.destroyed) return this.#emitClose();
    // After a clean end in both directions, what the throttle still holds is yet to be read.
    if (!this.#inner.readableEnded || !this.writableEnded) this.destroy();
  }

  #emitClose(): void {
    this.emit('close', this.#hadError);
  }
}
