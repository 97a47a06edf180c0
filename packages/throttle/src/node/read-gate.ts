import { patchMethod, onClose } from '@x/core/internal/node';
import type { Http2Stream } from 'node:http2';
import type { Readable } from 'node:stream';
import type { Account } from './account.ts';
import { restartTimeout, type Timed } from './restart-timeout.ts';
import { Valve } from './valve.ts';

const GATES: unique symbol = Symbol('read gates');

type Gated = Readable & { [GATES]?: readonly ReadGate[] };

/** How many bytes the gates of `stream` have received and not passed on. */
export function heldInputOf(stream: Gated): number {
  return stream[GATES]?.reduce((sum, gate) => sum + gate.size, 0) ?? 0;
}

/** How many bytes have passed the gates of `stream`, if it has any, and wait to be read. */
export function passedInputOf(stream: Gated): number {
  return stream[GATES]?.every((gate) => gate.isBufferReadable) ? stream.readableLength : 0;
}

/**
 * A valve in a stream that is someone else's, between its source and its `push`. The source hears
 * of it as back-pressure, and the consumer as a slow peer.
 *
 * A later gate goes between the earlier ones and the stream's buffer. It starts with what is in that
 * buffer, which is older than what they hold.
 */
export class ReadGate<Stream extends Readable = Readable> {
  protected readonly stream: Stream;
  /** Whether the source has ended, or failed, behind bytes that the valve holds. */
  protected hasEnded = false;
  protected passedCount = 0;
  protected readonly account: Account;
  readonly #timed: readonly Timed[];
  /** The stream's own, past all gates. */
  readonly #push: Readable['push'];
  #next: ReadGate | undefined;
  /** From the first chunk that is slowed until the stream closes. */
  #valve: Valve | undefined;
  #hasAsked = false;
  /** How many of the bytes that were in the stream's buffer before the gate are yet to be paid for. */
  #owed = 0;

  /** Each piece that was slowed counts as activity for `timed`. */
  constructor(stream: Stream, account: Account, timed: readonly Timed[]) {
    this.stream = stream;
    this.account = account;
    this.#timed = timed;
    // Not by `patchMethod`, which costs too much for each request.
    // oxlint-disable-next-line typescript/unbound-method
    const { push, _read: ask } = stream;
    const earlier = (stream as Gated)[GATES] ?? [];
    const last = earlier.at(-1);
    (stream as Gated)[GATES] = [...earlier, this];
    this.#push = last ? last.#push : push;
    if (last) last.#next = this;
    else {
      stream.push = (chunk: Buffer | string | null, encoding) =>
        this.#receive(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk);
    }
    stream._read = (size) => {
      this.#valve?.resume();
      // Node calls `read(0)` behind the end, and must not take that for somebody who reads.
      if (this.hasEnded && stream.readableFlowing === null) return;
      // The first call also tells a server that the body is wanted, which it would else discard.
      if (this.isEmpty || this.readsAhead || !this.#hasAsked) ask.call(stream, size);
      this.#hasAsked = true;
    };
  }

  /** Charges for what was in the stream's buffer before the gate. */
  chargeForBuffered(): void {
    if (!this.account.admits(this.stream.readableLength)) this.slowBuffered();
  }

  /**
   * A small upload is all in the buffer by the time that an async middleware has named its user.
   * Its end cannot be taken back, so the bytes stay, unreadable until as many have passed the valve.
   */
  protected slowBuffered(): void {
    const { stream } = this;
    this.#owed = stream.readableLength;
    patchMethod(stream, 'read', (read) => (size) => {
      if (this.#owed === 0) return read.call(stream, size);
      if (!this.#hasAsked) stream._read(0);
      return null;
    });
    this.slow(Buffer.allocUnsafe(this.#owed));
  }

  /** Whether the source is read on, though the valve holds bytes. */
  protected get readsAhead(): boolean {
    return false;
  }

  /** How many bytes it holds outside the stream's buffer. */
  get size(): number {
    return (this.#valve?.size ?? 0) - this.#owed;
  }

  /** Whether what was in the stream's buffer before the gate has been paid for. */
  get isBufferReadable(): boolean {
    return this.#owed === 0;
  }

  protected get isEmpty(): boolean {
    return !this.#valve?.size;
  }

  /** A chunk is about to be slowed. */
  protected beginSlowing(): void {}

  /** A piece of one is about to pass. */
  protected beforePiece(): void {
    for (const layer of this.#timed) restartTimeout(layer);
  }

  /** The source has ended, and all its bytes have passed. */
  protected passEnd(wasDelayed: boolean): void {
    this.#passOn(null);
    // As Node's sources do, so that 'end' comes even if nobody reads.
    if (wasDelayed) this.stream.read(0);
  }

  /** Puts all that it and later gates hold in the buffer, unpaid for, and forgets an end behind that. */
  protected flush(): void {
    this.#next?.flush();
    const parts = this.#valve?.takeAll() ?? [];
    if (this.#owed > 0) parts.shift();
    this.#owed = 0;
    this.hasEnded = false;
    for (const part of parts) this.#push.call(this.stream, part);
  }

  /** Has a flowing stream emit what is in its buffer now, and not in a later tick. */
  protected emitBuffered(): void {
    while (this.stream.readableFlowing && this.stream.read() !== null);
  }

  #passOn(chunk: Buffer | null): boolean {
    this.passedCount += chunk?.length ?? 0;
    return this.#next ? this.#next.#receive(chunk) : this.#push.call(this.stream, chunk);
  }

  #receive(chunk: Buffer | null): boolean {
    const { stream } = this;
    const isBusy = this.#valve?.busy ?? false;
    if (stream.destroyed) return this.#push.call(stream, chunk);
    if (chunk === null) {
      if (isBusy) this.hasEnded = true;
      else this.passEnd(false);
      return false;
    }
    if (!isBusy && this.account.admits(chunk.length)) return this.#passOn(chunk);
    this.slow(chunk);
    if (!this.isEmpty) return this.readsAhead;
    return stream.readableLength < stream.readableHighWaterMark;
  }

  protected slow(chunk: Buffer): void {
    this.beginSlowing();
    (this.#valve ??= this.#newValve()).put([chunk]);
  }

  #newValve(): Valve {
    const { stream } = this;
    const valve: Valve = new Valve(this.account, {
      send: (parts) => {
        if (stream.destroyed) return false;
        this.beforePiece();
        let hasRoom = true;
        for (const part of parts) {
          hasRoom = this.#owed > 0 ? this.#pay(part.length) : this.#passOn(part);
        }
        return hasRoom || valve.size === 0;
      },
      drained: () => this.hasEnded && this.passEnd(true),
    });
    onClose(stream as never, () => {
      this.#valve = undefined;
      this.hasEnded = false;
      valve.takeAll();
    });
    return valve;
  }

  #pay(count: number): true {
    if ((this.#owed -= count) > 0) return true;
    this.stream.emit('readable');
    this.emitBuffered();
    return true;
  }
}

/** A session destroys its streams when its connection closes, also those that have all their input. */
class Http2ReadGate extends ReadGate<Http2Stream> {
  #isPrepared = false;

  protected override beginSlowing(): void {
    if (this.#isPrepared) return;
    this.#isPrepared = true;
    const { stream } = this;
    patchMethod(stream, 'destroy', (destroy) => (...args) => {
      if (this.hasEnded && stream.session?.destroyed && this.size <= this.account.quotaLeft) {
        this.account.overdraw(this.size);
        this.flush();
        this.emitBuffered();
      }
      return destroy.apply(stream, args);
    });
  }
}

/** Limits what is read from the body of a request, or from an HTTP/2 stream. */
export function gateBody(stream: Readable, account: Account, timed: readonly Timed[]): void {
  const Gate = 'rstCode' in stream ? Http2ReadGate : ReadGate;
  new Gate(stream as Http2Stream, account, timed).chargeForBuffered();
}
