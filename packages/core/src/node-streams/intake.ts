import { nextTick } from '../cancel/breather.ts';
import { Fifo } from '../fifo.ts';
import { forgetPause, type NodeStream } from './stream-state.ts';

/** A Node `Readable`, or anything else that emits `'data'`. */
export interface NodeReadable extends NodeStream {
  readonly readableLength?: number;
  readonly readableHighWaterMark?: number;
  readonly readableFlowing?: boolean | null;
  readonly readableObjectMode?: boolean;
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

/** By `'readable'` and `read`, for streams that do not flow while they have such a listener. */
class PullIntake implements Intake {
  readonly #stream: NodeReadable;
  readonly #wake: () => void;
  #listening = false;

  constructor(stream: NodeReadable, wake: () => void) {
    this.#stream = stream;
    this.#wake = wake;
  }

  take(max: number): unknown {
    const stream = this.#stream;
    if (stream.readableFlowing) this.listen(true);
    if (stream.readableObjectMode || stream.readableEncoding) return stream.read!();
    // An emptied stream fetches again. If we took all and handed the rest back, it would only grow.
    const { readableLength = 0, readableHighWaterMark = 0 } = stream;
    const most = Math.min(max, Math.max(readableHighWaterMark, LARGEST_TAKE));
    return stream.read!(most < readableLength || max === readableLength ? most : undefined);
  }

  listen(on: boolean): void {
    if (on === this.#listening) return;
    this.#listening = on;
    if (on) this.#stream.on('readable', this.#wake);
    else this.#stream.removeListener('readable', this.#wake);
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

  take(): unknown {
    if (this.#arrived.size === 0) {
      if (!this.#listening) return this.#stream.read?.() ?? null;
      this.expect();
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
