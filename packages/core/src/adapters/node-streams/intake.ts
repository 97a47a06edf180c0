import { nextTick } from '../../cancel/breather.ts';
import { Fifo } from '../../support/fifo.ts';
import { bufferedBytes, forgetPause, type NodeStream } from './stream-state.ts';

/** A Node `Readable`, or anything else that emits `'data'`. */
export interface NodeReadable extends NodeStream {
  readonly readableHighWaterMark?: number;
  readonly readableFlowing?: boolean | null;
  /** Of an HTTP request: whether all of it has come. */
  readonly complete?: boolean;
  read?(size?: number): unknown;
  unshift?(chunk: Uint8Array): void;
  pause?(): unknown;
  resume?(): unknown;
  listeners?(event: string): unknown[];
}

/** How chunks are got out of a stream. */
export interface Intake {
  /** The next chunk or `null`. It tries to take no more than `max` bytes. */
  take(max: number): unknown;
  /** While on, the stream is ours alone to drive, and a new chunk calls `wake`. */
  listen(on: boolean): void;
  /** Listens, and asks for a chunk. */
  expect(): void;
  /** Gives up the chunks that have come and have not been taken. */
  takeArrived(): unknown[];
  /** The `'data'` listeners of others. */
  onlookers(): unknown[];
}

export function intakeOf(stream: NodeReadable, wake: () => void): Intake {
  const pulls = stream.readableFlowing !== undefined && 'read' in stream;
  return new (pulls ? PullIntake : PushIntake)(stream, wake);
}

const NONE: unknown[] = [];

/** The most to take at once, or else a high-water mark. */
const LARGEST_TAKE = 65_536;

/** An emptied stream fetches again. If we took all and handed the rest back, it would only grow. */
function readSome(stream: NodeReadable, max: number): unknown {
  const buffered = bufferedBytes(stream);
  const most = Math.min(max, Math.max(stream.readableHighWaterMark ?? 0, LARGEST_TAKE));
  return stream.read?.(most < buffered || max === buffered ? most : undefined) ?? null;
}

/** By `'readable'` and `read`, for streams that do not flow while they have such a listener. */
class PullIntake implements Intake {
  readonly #stream: NodeReadable;
  readonly #wake: () => void;
  #wanted = false;
  #listening = false;

  readonly #apply = (): void => {
    if (this.#wanted === this.#listening) return;
    this.#listening = this.#wanted;
    if (this.#wanted) this.#stream.on('readable', this.#wake);
    else this.#stream.removeListener('readable', this.#wake);
  };

  constructor(stream: NodeReadable, wake: () => void) {
    this.#stream = stream;
    this.#wake = wake;
  }

  take(max: number): unknown {
    if (this.#stream.readableFlowing) this.listen(true);
    return readSome(this.#stream, max);
  }

  listen(on: boolean): void {
    this.#wanted = on;
    // Node resumes such a stream in later ticks, even if we have taken it again by then.
    if (!on && this.#listening && this.onlookers().length > 0) nextTick(this.#apply);
    else this.#apply();
  }

  expect(): void {
    this.listen(true);
  }

  takeArrived(): unknown[] {
    return NONE;
  }

  onlookers(): unknown[] {
    return this.#stream.listenerCount!('data') > 0 ? this.#stream.listeners!('data') : NONE;
  }
}

/**
 * By `'data'`, `pause` and `resume`, as `pipe` does: for streams that anyone's `'data'` listener
 * sets flowing, and for old-style ones, which have no `read`.
 */
class PushIntake implements Intake {
  readonly #stream: NodeReadable;
  readonly #wake: () => void;
  /** Not every stream stops at once when it is paused. */
  readonly #arrived = new Fifo<unknown>();
  #listening = false;
  #paused = false;

  readonly #onData = (chunk: unknown): void => {
    this.#arrived.push(chunk);
    this.#pause();
    this.#wake();
  };

  constructor(stream: NodeReadable, wake: () => void) {
    this.#stream = stream;
    this.#wake = wake;
  }

  take(max: number): unknown {
    if (this.#arrived.size === 0) {
      if (!this.#listening) return readSome(this.#stream, max);
      // Either emits the chunk. `resume` makes readable-stream 2 fetch, however full it is.
      if (bufferedBytes(this.#stream) > 0) readSome(this.#stream, max);
      else this.expect();
    }
    return this.#arrived.size > 0 ? this.#arrived.shift() : null;
  }

  listen(on: boolean): void {
    if (on === this.#listening) return;
    this.#listening = on;
    this.#pause();
    if (on) return void this.#stream.on('data', this.#onData);
    this.#stream.removeListener('data', this.#onData);
    forgetPause(this.#stream);
    // A tick later, as Node's own streams do: a new consumer may be about to listen.
    if (this.onlookers().length > 0) nextTick(() => this.#listening || this.#stream.resume?.());
  }

  expect(): void {
    this.listen(true);
    if (!this.#paused || this.#arrived.size > 0) return;
    this.#paused = false;
    this.#stream.resume?.();
  }

  takeArrived(): unknown[] {
    return Array.from({ length: this.#arrived.size }, () => this.#arrived.shift());
  }

  onlookers(): unknown[] {
    return this.#stream.listeners?.('data').filter((each) => each !== this.#onData) ?? NONE;
  }

  #pause(): void {
    this.#paused = true;
    this.#stream.pause?.();
  }
}
