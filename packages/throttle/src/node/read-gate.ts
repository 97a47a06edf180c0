import { nextTurn } from '@x/core/internal';
import { type Connection, connectionOf, patchMethod } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { Share } from '../schedule/share.ts';
import { restartTimeout, type Timed } from './restart-timeout.ts';
import { Valve } from './valve.ts';

const GATES: unique symbol = Symbol('read gates');
/** A socket is read one chunk ahead, so that its end is known before its last bytes have passed. */
const SOCKET_CHUNK = 65_536;

type Gated = Readable & { [GATES]?: readonly ReadGate[] };

/**
 * Limits what is read from `stream` from now on, beside any limits that it has. `socket` carries it.
 * Each piece counts as activity for `timed`.
 *
 * @returns The gate, or `undefined` if the stream is under `share` already.
 */
export function gateReads(
  stream: Gated,
  socket: Socket,
  share: Share,
  timed: readonly Timed[] = [socket],
): ReadGate | undefined {
  const gates = stream[GATES] ?? [];
  if (stream.destroyed || gates.some((gate) => gate.share === share)) return undefined;
  const gate = new ReadGate(stream, socket, share, timed);
  stream[GATES] = [...gates, gate];
  return gate;
}

/**
 * A valve in a stream that is someone else's, between its source and its `push`. The source hears
 * of it as back-pressure, and the consumer as a slow peer.
 */
export class ReadGate {
  readonly share: Share;
  readonly #stream: Readable;
  readonly #valve: Valve;
  readonly #push: (chunk: Buffer | null) => boolean;
  /** The source is read on while the valve holds no more than this. */
  readonly #readAhead: number;
  #connection: Connection | undefined;
  /** Why the socket's input broke off, behind what the valve holds. */
  #readError: Error | undefined;
  #hasEnded = false;
  #hasAsked = false;
  /** How many of the bytes that were in the stream's buffer before the gate are yet to be paid for. */
  #owed = 0;

  constructor(stream: Readable, socket: Socket, share: Share, timed: readonly Timed[]) {
    this.share = share;
    this.#stream = stream;
    this.#readAhead = stream === socket ? SOCKET_CHUNK : 0;
    this.#push = stream.push.bind(stream);
    const valve: Valve = (this.#valve = new Valve(share, {
      send: (parts) => {
        for (const layer of timed) restartTimeout(layer);
        let hasRoom = true;
        for (const part of parts)
          hasRoom = this.#owed > 0 ? this.#pay(part.length) : this.#push(part);
        return hasRoom || valve.empty;
      },
      drained: () => this.#passEnd(),
      hold: (change) => ((this.#connection ??= connectionOf(socket)).readHolds += change),
      fail: (error) => stream.destroy(error),
    }));
    const ask = stream._read.bind(stream);
    stream.push = (chunk: Buffer | string | null, encoding) =>
      this.#receive(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk);
    stream._read = (size) => {
      valve.resume();
      // The first call also tells a server that the body is wanted, which it would else discard.
      if (valve.empty || this.#readsAhead || !this.#hasAsked) ask(size);
      this.#hasAsked = true;
    };
    if (stream === socket) this.#putOffReadErrors();
    stream.on('close', () => valve.close());
    if (!valve.admits(stream.readableLength)) this.#chargeForBuffered();
  }

  /** Whether it holds no bytes, and knows of no end. */
  get isQuiet(): boolean {
    return this.#valve.empty && !this.#hasEnded;
  }

  get #readsAhead(): boolean {
    return !this.#hasEnded && this.#valve.size <= this.#readAhead;
  }

  /** Lets the rest pass. */
  lift(): void {
    this.#valve.setShare(undefined);
  }

  #receive(chunk: Buffer | null): boolean {
    const valve = this.#valve;
    if (this.#stream.destroyed || valve.admits(chunk?.length ?? 0)) return this.#push(chunk);
    if (chunk === null) {
      this.#hasEnded = true;
      return false;
    }
    valve.put([chunk]);
    if (!valve.empty) return this.#readsAhead;
    return this.#stream.readableLength < this.#stream.readableHighWaterMark;
  }

  /** A reset must not overtake the bytes that came before it. */
  #putOffReadErrors(): void {
    const stream = this.#stream;
    patchMethod(stream, 'destroy', (destroy) => (...args) => {
      const error = args[0] as NodeJS.ErrnoException | null | undefined;
      if (this.#valve.empty || error?.syscall !== 'read') return destroy.apply(stream, args);
      this.#hasEnded = true;
      this.#readError = error;
      return stream;
    });
  }

  #passEnd(): void {
    if (!this.#hasEnded) return;
    // A turn later, as from the kernel, by when a whole answer has been taken.
    if (this.#readError) return void nextTurn(() => this.#stream.destroy(this.#readError));
    this.#push(null);
    // As Node's sources do, so that 'end' comes even if nobody reads.
    this.#stream.read(0);
  }

  /**
   * A small upload is all in the buffer by the time that an async middleware has named its user.
   * Its end cannot be taken back, so the bytes stay, unreadable until as many have passed the valve.
   */
  #chargeForBuffered(): void {
    const stream = this.#stream;
    this.#owed = stream.readableLength;
    patchMethod(stream, 'read', (read) => (size) => {
      if (this.#owed === 0) return read.call(stream, size);
      if (!this.#hasAsked) stream._read(0);
      return null;
    });
    this.#valve.put([Buffer.allocUnsafe(this.#owed)]);
  }

  #pay(count: number): true {
    const stream = this.#stream;
    if ((this.#owed -= count) > 0) return true;
    stream.emit('readable');
    while (stream.readableFlowing && stream.read() !== null);
    return true;
  }
}
