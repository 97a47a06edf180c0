import { closedError } from '@x/core/internal';
import { type Connection, connectionOf } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Share } from '../schedule/share.ts';
import { SocketFacade } from './socket-facade.ts';
import { Valve } from './valve.ts';

type Done = (error?: Error | null) => void;

interface Write {
  readonly chunk: Buffer | string;
  readonly encoding: BufferEncoding;
}

/**
 * An HTTP server writes its 400, 408 or 431 and destroys the socket at once, counting on the kernel
 * to have taken it. So a last write of up to this many bytes goes out without waiting.
 */
const LAST_WORDS = 512;

const sizeOf = ({ chunk, encoding }: Write): number =>
  typeof chunk === 'string' ? Buffer.byteLength(chunk, encoding) : chunk.length;

const bytesOf = ({ chunk, encoding }: Write): Buffer =>
  typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;

function restartTimeout(layer: {
  timeout?: number | undefined;
  setTimeout(ms: number): void;
}): void {
  if (layer.timeout) layer.setTimeout(layer.timeout);
}

/**
 * Stands in for a socket, with a valve in each direction. Patching the socket itself would not do,
 * as HTTP, TLS and HTTP/2 go straight to its native handle.
 */
export class ThrottledSocket extends SocketFacade {
  /** The bytes that have got past the throttle. */
  bytesRead = 0;
  readonly #connection: Connection;
  readonly #input: Valve;
  readonly #output: Valve;
  #bytesTaken = 0;
  #lastWriteSize = 0;
  #onWritten: Done | undefined;
  #inputEnded = false;
  #innerClosed: boolean;
  #hadError = false;

  readonly #afterPiece: Done = (error) => (error ? this.#afterWrite(error) : this.#output.resume());

  readonly #afterWrite: Done = (error) => {
    const done = this.#onWritten;
    this.#onWritten = undefined;
    // Writing to a socket that was destroyed fails the write, and is no 'error' event.
    if (error && this.inner.destroyed) this.destroy(this.inner.errored ?? undefined);
    done?.(error);
  };

  constructor(inner: Socket, read: Share | undefined, write: Share | undefined) {
    super(inner);
    const connection = (this.#connection = connectionOf(inner));
    const fail = (error: Error): void => void this.destroy(error);
    this.#input = new Valve(read, {
      send: (piece) => {
        this.#noteProgress();
        return this.#deliver(piece);
      },
      drained: () => (this.#inputEnded ? this.endInput() : inner.resume()),
      hold: (change) => (connection.readHolds += change),
      fail,
    });
    this.#output = new Valve(write, {
      send: (piece) => {
        this.#noteProgress();
        inner.write(piece, this.#afterPiece);
        return false;
      },
      drained: this.#afterWrite,
      hold: (change) => (connection.writeHolds += change),
      fail,
    });
    this.#innerClosed = inner.destroyed;
    this.#follow(inner);
  }

  /** All bytes that were written, those still queued included, as on a socket. */
  get bytesWritten(): number {
    const { writableBuffer } = this as unknown as { writableBuffer: Write[] };
    return writableBuffer.reduce((sum, write) => sum + sizeOf(write), this.#bytesTaken);
  }

  /** Lifts both limits for good. */
  passThrough(): void {
    this.#input.open();
    this.#output.open();
  }

  override _read(): void {
    this.#input.resume();
    if (this.#input.empty) this.inner.resume();
  }

  override _write(chunk: Buffer | string, encoding: BufferEncoding, done: Done): void {
    const write = { chunk, encoding };
    if (this.#goesDirectly(sizeOf(write), done))
      this.inner._write(chunk, encoding, this.#afterWrite);
    else this.#output.put([bytesOf(write)]);
  }

  override _writev(writes: Write[], done: Done): void {
    let size = 0;
    for (const write of writes) size += sizeOf(write);
    if (this.#goesDirectly(size, done)) this.inner._writev!(writes, this.#afterWrite);
    else this.#output.put(writes.map(bytesOf));
  }

  override _final(done: Done): void {
    this.#onWritten = done;
    this.inner.end(this.#afterWrite);
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#hadError = error !== null;
    this.#input.close();
    if (this.#lastWriteSize <= LAST_WORDS && this.inner.writable) this.#output.flush();
    this.#output.close();
    this.inner.destroy();
    done(error && this.#failAbove(error) ? null : error);
    if (this.#onWritten) this.#afterWrite(error ?? closedError('socket'));
    if (this.#innerClosed) process.nextTick(() => this.#emitClose());
  }

  /**
   * Starts a write, and says whether it may skip both the valve and the socket's own queue. Writes
   * come here one at a time already, and queueing each again slows a server of small responses.
   */
  #goesDirectly(size: number, done: Done): boolean {
    const { inner } = this;
    this.#bytesTaken += size;
    this.#lastWriteSize = size;
    this.#onWritten = done;
    const isClear = inner.writable && inner.writableLength === 0 && inner.writableCorked === 0;
    return isClear && typeof inner._writev === 'function' && this.#output.admits(size);
  }

  /**
   * Fails the TLS socket above, if there is one, in this one's place. Otherwise it would report the
   * error without being destroyed, and then a second one for the write that was cut off.
   */
  #failAbove(error: Error): boolean {
    const { socket } = this.#connection;
    if (!this.isCarrier || socket === (this as Duplex)) return false;
    socket.destroy(error);
    return true;
  }

  #follow(inner: Socket): void {
    // Its input ends before ours does, and the answer to the last bytes must still get out.
    inner.allowHalfOpen = true;
    inner.on('data', (chunk: Buffer) => this.#receive(chunk));
    inner.on('end', () => this.#onInnerEnd());
    inner.on('timeout', () => this.#onInnerTimeout());
    inner.on('error', (error) => this.destroy(error));
    inner.on('close', () => this.#onInnerClose());
    if (inner.destroyed) this.destroy();
    else if (inner.readableEnded) this.#onInnerEnd();
    else inner.resume();
  }

  #receive(chunk: Buffer): void {
    if (this.#input.admits(chunk.length)) {
      if (!this.#deliver(chunk)) this.inner.pause();
    } else {
      this.inner.pause();
      this.#input.put([chunk]);
    }
  }

  #deliver(piece: Buffer): boolean {
    this.bytesRead += piece.length;
    return this.push(piece);
  }

  #onInnerEnd(): void {
    this.#inputEnded = true;
    if (this.#input.empty) this.endInput();
  }

  /** To the timers of the layers, a large chunk that trickles through looks like silence. */
  #noteProgress(): void {
    const { socket, session } = this.#connection;
    restartTimeout(this.inner);
    if (socket !== (this as Duplex)) restartTimeout(socket);
    if (session) restartTimeout(session);
  }

  #onInnerTimeout(): void {
    if (this.#input.held || this.#output.held) this.#noteProgress();
    else this.emit('timeout');
  }

  #onInnerClose(): void {
    if (this.#innerClosed) return;
    const { destroyed, inner } = this;
    this.#innerClosed = true;
    if (destroyed) return this.#emitClose();
    // After a clean end in both directions, what the throttle still holds is yet to be read.
    if (!inner.readableEnded || !this.writableEnded) this.destroy();
  }

  #emitClose(): void {
    this.emit('close', this.#hadError);
  }
}
