import { nextTick, nextTurn } from '@x/core/internal';
import { hasReceivedEnd, joinBufferedChunks, patchMethod } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { noop } from '../noop.ts';
import type { Account } from './account.ts';
import { parseFromStream, setReading } from './node-internals.ts';
import { ReadGate } from './read-gate.ts';

/** A socket is read one chunk ahead, so that its end is known before its last bytes have passed. */
const READ_AHEAD = 65_536;

/** What a {@link SocketReadGate} needs of its connection. */
export interface InputOwner {
  /** Whether a reset waits behind the bytes that came before it, which a client has a use for. */
  readonly delaysResets: boolean;
  noteLateInput(): void;
  /** Calls `end`, now or later, which tells the socket that its input is over. */
  passEnd(end: () => void): void;
}

/** Limits what is read from a socket, or from any Duplex that is used as one. */
export class SocketReadGate extends ReadGate<Socket> {
  readonly #owner: InputOwner;
  #delaysResets = false;
  /** Why the input broke off, behind what the valve holds. */
  #readError: Error | undefined;

  constructor(socket: Socket, account: Account, owner: InputOwner) {
    super(socket, account, [socket]);
    this.#owner = owner;
    // A plain Duplex that is fed to a throttled server counts its input, as a socket does.
    if ('bytesRead' in (socket as object)) return;
    Object.defineProperty(socket, 'bytesRead', { configurable: true, get: () => this.passedCount });
  }

  /** Whether it holds no bytes, and knows of no end. */
  get isQuiet(): boolean {
    return this.isEmpty && !this.hasEnded;
  }

  /**
   * TLS or HTTP/2 is taking over the handle, which is then that of `top`. It starts with what is in
   * the socket's buffer, so all that the gate holds goes there. The kernel tells of an end again.
   */
  handOver(top: Socket): void {
    if (this.isQuiet) return;
    this.stream.pause();
    this.flush();
    joinBufferedChunks(this.stream);
    nextTick(() => setReading(top, true));
  }

  protected override get readsAhead(): boolean {
    return !this.hasEnded && this.size <= READ_AHEAD;
  }

  /** Where nothing would notice, they come out of the buffer, and pass in pieces like all others. */
  protected override slowBuffered(): void {
    const socket = this.stream;
    const isHeard = socket.listenerCount('data') > 0 || socket.readableEncoding;
    if (isHeard || hasReceivedEnd(socket)) return super.slowBuffered();
    const chunks: Buffer[] = [];
    const restore = patchMethod(socket, '_read', () => noop);
    for (let chunk; (chunk = socket.read() as Buffer | null);) chunks.push(chunk);
    restore();
    for (const chunk of chunks) this.slow(chunk);
  }

  protected override beginSlowing(): void {
    const socket = this.stream;
    // A parser on the handle would overtake what the gate holds.
    parseFromStream(socket);
    if (this.#delaysResets || !this.#owner.delaysResets) return;
    this.#delaysResets = true;
    patchMethod(socket, 'destroy', (destroy) => (...args) => {
      const error = args[0] as NodeJS.ErrnoException | null | undefined;
      if (this.isEmpty || error?.syscall !== 'read') return destroy.apply(socket, args);
      this.hasEnded = true;
      this.#readError = error;
      return socket;
    });
  }

  protected override beforePiece(): void {
    super.beforePiece();
    this.#owner.noteLateInput();
  }

  protected override passEnd(wasDelayed: boolean): void {
    const end = (): void => {
      if (this.#readError) this.stream.destroy(this.#readError);
      else this.#owner.passEnd(() => super.passEnd(true));
    };
    // A turn after the last bytes, as from the kernel, so that a handler can answer them meanwhile.
    if (wasDelayed) nextTurn(() => this.hasEnded && end());
    else end();
  }
}
