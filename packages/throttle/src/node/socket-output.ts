import { Alarm, closedError, now } from '@x/core/internal';
import { type Connection, onClose, type QueuedWrite, writeDirectly } from '@x/core/internal/node';
import type { Duplex } from 'node:stream';
import type { Share } from '../schedule/share.ts';
import { Grace, TAIL, TAIL_TIME } from './grace.ts';
import { Valve } from './valve.ts';

export type Done = (error?: Error | null) => void;

/**
 * A server that writes and then destroys its socket counts on the kernel to have taken the bytes.
 * So this many go out at once, which is enough for a 400, 408 or 431. A longer tail goes at the rate.
 */
const LAST_WORDS = 512;

export const sizeOf = ({ chunk, encoding }: QueuedWrite): number =>
  typeof chunk === 'string' ? Buffer.byteLength(chunk, encoding) : chunk.length;

export function totalSizeOf(writes: readonly QueuedWrite[]): number {
  let size = 0;
  for (const write of writes) size += sizeOf(write);
  return size;
}

export const bytesOf = ({ chunk, encoding }: QueuedWrite): Buffer =>
  typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;

/** What a {@link SocketOutput} tells its stand-in. */
export interface OutputOwner {
  /** A piece of a slowed write is going out. */
  onPiece(): void;
  /** `count` bytes are going out, or with 0, a slowed write is over. */
  onSent(count: number): void;
  fail(error: Error | undefined): void;
}

/** The sending half of a throttled socket. It is given one write at a time. */
export class SocketOutput {
  readonly valve: Valve;
  readonly grace: Grace;
  /** All bytes that it was given. */
  bytesTaken = 0;
  readonly #inner: Duplex;
  readonly #owner: OutputOwner;
  #onWritten: Done | undefined;
  #sizeInFlight = 0;

  readonly #afterPiece: Done = (error) => {
    if (!this.grace.afterPiece(this.valve, this.#sizeInFlight, error)) this.#afterWrite(error);
  };

  readonly #afterWhole: Done = (error) =>
    this.#afterWrite(this.grace.outcomeOf(error, this.#sizeInFlight));

  readonly #afterWrite: Done = (error) => {
    const done = this.#onWritten;
    this.#onWritten = undefined;
    // Writing to a socket that was destroyed fails the write, and is no 'error' event.
    if (error && this.#inner.destroyed) this.#owner.fail(this.#inner.errored ?? undefined);
    done?.(error);
  };

  constructor(inner: Duplex, share: Share | undefined, connection: Connection, owner: OutputOwner) {
    this.#inner = inner;
    this.#owner = owner;
    this.grace = new Grace(() => connection);
    this.valve = new Valve(share, {
      send: (parts, size) => {
        owner.onPiece();
        const writes = parts.map((chunk) => ({ chunk, encoding: 'buffer' as BufferEncoding }));
        this.#send(writes.length === 1 ? writes[0]! : writes, size, this.#afterPiece);
        return false;
      },
      drained: () => {
        owner.onSent(0);
        this.#afterWrite();
      },
      hold: (change) => (connection.writeHolds += change),
      fail: (error) => owner.fail(error),
    });
  }

  /** Whether a write that the throttle let through whole waits for the peer. */
  get isBlocked(): boolean {
    return this.#onWritten !== undefined && !this.valve.busy;
  }

  /** Bytes that may pass at once skip the socket's own queue, which slows small responses. */
  write(writes: QueuedWrite | QueuedWrite[], done: Done): void {
    const size = Array.isArray(writes) ? totalSizeOf(writes) : sizeOf(writes);
    this.bytesTaken += size;
    this.#onWritten = done;
    const { grace } = this;
    if (grace.failure) return this.#afterWrite(grace.outcomeOf(grace.failure, size));
    if (!this.valve.admits(size)) return this.valve.put([writes].flat().map(bytesOf));
    this.#send(writes, size, this.#afterWhole);
  }

  end(done: Done): void {
    this.#onWritten = done;
    this.#inner.end(this.#afterWrite);
  }

  /**
   * Destroys the socket, after what it holds and the writes `queued` behind that, if they are few.
   *
   * @returns A function that ends the write that was under way, with `error` if it was dropped.
   */
  destroy(queued: readonly QueuedWrite[], error: Error | null): () => void {
    const { valve } = this;
    const inner = this.#inner;
    const done = this.#onWritten;
    this.#onWritten = undefined;
    const rate = valve.held && inner.writable ? valve.bytesPerSecond : 0;
    const unsent = rate > 0 ? valve.size + totalSizeOf(queued) : 0;
    const most = Math.max(Math.min((rate * TAIL_TIME) / 1000, TAIL), LAST_WORDS);
    const isSent = unsent > 0 && unsent <= most;
    if (isSent) valve.put(queued.map(bytesOf));
    if (isSent && unsent > LAST_WORDS) {
      this.#sendTail();
    } else {
      if (isSent) inner.write(valve.waive());
      valve.close();
      inner.destroy();
    }
    return () => done?.(isSent ? null : (error ?? closedError('socket')));
  }

  #send(writes: QueuedWrite | QueuedWrite[], size: number, done: Done): void {
    this.#sizeInFlight = size;
    this.#owner.onSent(size);
    if (writeDirectly(this.#inner, writes, done)) return;
    this.#inner.write(Buffer.concat([writes].flat().map(bytesOf)), done);
  }

  #sendTail(): void {
    const inner = this.#inner;
    const alarm = new Alarm(() => inner.destroy(), { keepAlive: false });
    alarm.setAt(now() + TAIL_TIME);
    this.#onWritten = () => inner.destroy();
    onClose(inner, () => {
      alarm.clear();
      this.valve.close();
    });
  }
}
