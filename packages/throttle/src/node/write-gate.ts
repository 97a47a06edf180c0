import { closedError } from '@x/core/internal';
import { onClose } from '@x/core/internal/node';
import { Duplex } from 'node:stream';
import type { Account } from './account.ts';
import { MAX_TAIL, TAIL_TIME } from './closed-peer-allowance.ts';
import { type Done, type QueuedWrite, queuedWritesOf } from './node-internals.ts';
import { Valve } from './valve.ts';

/** A tail of up to this many bytes, such as a 400 or 408, goes out at once, whatever the rate. */
export const MAX_IMMEDIATE_TAIL = 512;
const GATES: unique symbol = Symbol('write gates');
const NONE: readonly WriteGate[] = [];
const BUFFER = 'buffer' as BufferEncoding;

type Gated = Duplex & { [GATES]?: readonly WriteGate[] };

/** The gates that `stream` has, in use or not. A write meets the last one first. */
export const gatesOf = (stream: Gated): readonly WriteGate[] => stream[GATES] ?? NONE;

/** Whether a write is on its way through a gate of `stream` in pieces. */
export const isSlowingWrite = (stream: Duplex): boolean => gatesOf(stream).some(({ busy }) => busy);

const sizeOf = (chunk: Buffer | string, encoding: BufferEncoding): number =>
  typeof chunk === 'string' ? Buffer.byteLength(chunk, encoding) : chunk.length;

function totalSizeOf(writes: readonly QueuedWrite[]): number {
  let size = 0;
  for (const { chunk, encoding } of writes) size += sizeOf(chunk, encoding);
  return size;
}

export const bytesOf = ({ chunk, encoding }: QueuedWrite): Buffer =>
  typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;

/**
 * For a stream that is being destroyed in the middle of a slowed write: how many bytes are unsent, if
 * they are few enough that the kernel would have taken them unthrottled, that the rate sends them
 * soon, and that no quota forbids them. Otherwise `undefined`.
 */
export function shortTailOf(stream: Duplex): number | undefined {
  let size = totalSizeOf(queuedWritesOf(stream));
  let rate = Infinity;
  let quotaLeft = Infinity;
  for (const gate of gatesOf(stream)) {
    size += gate.size;
    rate = Math.min(rate, gate.account.bytesPerSecond);
    quotaLeft = Math.min(quotaLeft, gate.account.quotaLeft);
  }
  const most = Math.max(Math.min((rate * TAIL_TIME) / 1000, MAX_TAIL), MAX_IMMEDIATE_TAIL);
  return rate > 0 && size <= Math.min(most, quotaLeft) ? size : undefined;
}

/**
 * A valve in a stream that is someone else's, between its queue and its `_write`. All that writers
 * see, from `'drain'` to `'finish'`, is then the stream's own doing, as if its peer were slow.
 *
 * Sockets and HTTP/2 streams each have a subclass, for what a write in pieces upsets in them.
 */
export abstract class WriteGate<Stream extends Duplex = Duplex> {
  readonly account: Account;
  protected readonly stream: Stream;
  readonly #write: Duplex['_write'] | undefined;
  readonly #writev: Duplex['_writev'];
  /** From the first write that is slowed until the stream closes. */
  #valve: Valve | undefined;
  /** Ends the slowed write. */
  #done: Done | undefined;

  constructor(stream: Stream, account: Account) {
    this.stream = stream;
    this.account = account;
    // Not by `patchMethod`, which costs too much for each request.
    // oxlint-disable-next-line typescript/unbound-method
    const { _write: write, _writev: writev } = stream;
    // The default `_write` only calls `_writev`.
    if (write !== Duplex.prototype._write || !writev) {
      this.#write = write;
      stream._write = (chunk: Buffer | string, encoding, done) => {
        const whole = account.share ? this.admit(sizeOf(chunk, encoding), done) : done;
        if (whole) write.call(stream, chunk, encoding, whole);
        else this.#slow([{ chunk, encoding }], done);
      };
    }
    if (writev) {
      this.#writev = writev;
      stream._writev = (writes: QueuedWrite[], done) => {
        const whole = account.share ? this.admit(totalSizeOf(writes), done) : done;
        if (whole) writev.call(stream, writes, whole);
        else this.#slow(writes, done);
      };
    }
    (stream as Gated)[GATES] = [...gatesOf(stream), this];
  }

  get busy(): boolean {
    return this.#done !== undefined;
  }

  /** How many bytes it holds. */
  get size(): number {
    return this.#valve?.size ?? 0;
  }

  /** Adds `chunks` to the slowed write, and calls `then` when that is over, for whatever reason. */
  extend(chunks: readonly Buffer[], then: () => void): void {
    const done = this.#done!;
    this.#done = (error) => {
      then();
      done(error);
    };
    this.#valve!.put(chunks);
  }

  /** Sends what it holds, and all later writes that it slows, without waiting for tokens. */
  open(): void {
    this.#valve?.open();
  }

  /** Gives up what it holds. The write then ends with {@link finish}, or when the stream closes. */
  takeAll(): Buffer[] {
    return this.#valve?.takeAll() ?? [];
  }

  /** Ends the slowed write, and drops what is left of it. */
  finish(error?: Error): void {
    const done = this.#done;
    this.#done = undefined;
    this.takeAll();
    done?.(error);
  }

  /** If a write of `size` bytes may pass whole: the callback to make it with. */
  protected admit(size: number, done: Done): Done | undefined {
    return this.account.admits(size) ? done : undefined;
  }

  /** A write is about to be slowed. Gives the callback to end it with. */
  protected abstract beginSlowing(done: Done): Done;

  /** Sends a piece by {@link writeParts}. `done` asks for the next, or ends the write with an error. */
  protected abstract sendPiece(parts: Buffer[], size: number, done: Done): void;

  protected writeParts(parts: Buffer[], done: Done): void {
    if (this.#write && (parts.length === 1 || !this.#writev)) {
      this.#write.call(
        this.stream,
        parts.length === 1 ? parts[0] : Buffer.concat(parts),
        BUFFER,
        done,
      );
    } else {
      const writes = parts.map((chunk) => ({ chunk, encoding: BUFFER }));
      this.#writev!.call(this.stream, writes, done);
    }
  }

  #slow(writes: readonly QueuedWrite[], done: Done): void {
    this.#done = this.beginSlowing(done);
    (this.#valve ??= this.#newValve()).put(writes.map(bytesOf));
  }

  #newValve(): Valve {
    const afterPiece: Done = (error) => (error ? this.finish(error) : valve.resume());
    const valve: Valve = new Valve(this.account, {
      send: (parts, size) => {
        this.sendPiece(parts, size, afterPiece);
        return false;
      },
      drained: () => this.finish(),
    });
    onClose(this.stream, ({ errored }) => {
      this.#valve = undefined;
      valve.takeAll();
      if (this.busy) this.finish(errored ?? closedError('connection'));
    });
    return valve;
  }
}
