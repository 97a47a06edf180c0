import { nextTask } from '../cancel/breather.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import { onCancel } from '../cancel/wait.ts';
import type { Bytes, SourceReader, WaitOptions } from '../contract.ts';
import { cancellationError } from '../errors.ts';
import { noop } from '../noop.ts';
import { SerialReader } from './serial-reader.ts';

const EMPTY_CHUNKS_PER_TASK = 1_024;

type Resolve = (chunk: Bytes | null) => void;
type Reject = (error: unknown) => void;
/** Takes a chunk, or the end, and says whether it is ready for the next at once. */
type Consume = (chunk: Bytes | null) => boolean;

/** Reads without a promise, for a wrapper that must be as fast as its source. */
export interface DirectReads {
  /** Whether no call is under way. Call the rest only then, right after an empty `tryRead`. */
  isIdle(): boolean;
  /** One read that lasts, feeding `consume` as chunks come, until that has had enough. */
  feed(consume: Consume, turn: Turn): Promise<unknown>;
  /** Starts a read. */
  start(resolve: Resolve, reject: Reject): void;
  /** Rejects that read with `error`, unless its chunk was already on its way. */
  readonly cancel: (error: Error) => void;
}

/** The {@link DirectReads} of `reader`, if it offers them. */
export function directReadsOf(reader: SourceReader): DirectReads | undefined {
  return reader instanceof PollingReader ? reader['directReads']() : undefined;
}

interface WaitingRead {
  readonly max: number;
  readonly resolve: Resolve;
  readonly reject: Reject;
  /** Whether it took the idle queue itself, rather than being one of its tasks. */
  readonly occupies: boolean;
  consume: Consume | undefined;
  stopWatching: () => void;
  polling: boolean;
  /** A cancellation that waits to see whether a chunk was already on its way. */
  cancellation: Error | undefined;
}

/**
 * The base of the adapters: `pollChunk` does all the reading, and the source says when to try again.
 * A read that waits then costs one promise, where a task of the queue costs several.
 */
export abstract class PollingReader extends SerialReader {
  /** While set, the source is to be left alone. A `pollAgain` follows. */
  protected resting = false;
  #read: WaitingRead | undefined;
  #emptyChunks = 0;

  readonly #cancel = (error: Error): void => {
    const read = this.#read;
    if (!read || read.cancellation) return;
    read.cancellation = error;
    if (!read.polling && this.recallChunk()) this.#fail(read, error);
  };

  /** A read waits: arranges for a later `pollAgain`. */
  protected expectChunk(): void {}

  /** That read is over, whatever its outcome. */
  protected stopExpectingChunk(): void {}

  /**
   * That read is cancelled: returns false to leave its outcome
   * to a `pollAgain` that follows soon.
   */
  protected recallChunk(): boolean {
    return true;
  }

  /** Now and then starts a rest, as a source of only empty chunks would starve a read's timeout. */
  protected noteEmptyChunk(): void {
    if (++this.#emptyChunks % EMPTY_CHUNKS_PER_TASK !== 0) return;
    this.resting = true;
    void nextTask().then(() => {
      this.resting = false;
      this.pollAgain();
    });
  }

  /** Serves the waiting read, if `pollChunk` now can. */
  protected pollAgain(): void {
    const read = this.#read;
    if (!read || read.polling) return;
    let chunk: Bytes | null | undefined;
    try {
      // Polling runs the source's code, which may cancel this very read.
      read.polling = true;
      do chunk = this.queue.closed ? undefined : this.pollChunk(read.max);
      while (chunk !== undefined && read.consume?.(chunk) && !read.cancellation);
      chunk &&= this.cutChunk(chunk, read.max);
      read.polling = false;
    } catch (error) {
      return this.#fail(read, error);
    }
    if (chunk !== undefined) {
      read.resolve(chunk);
      this.#finish(read);
    } else if (read.cancellation) this.#fail(read, read.cancellation);
    else this.#expect(read);
  }

  protected nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    return this.#wait(max, turn, false);
  }

  protected override readInTurn(max: number, options?: WaitOptions): Promise<Bytes | null> {
    return this.queue.idle ? this.#wait(max, options, true) : super.readInTurn(max, options);
  }

  protected directReads(): DirectReads {
    return {
      isIdle: () => this.queue.idle,
      feed: (consume, turn) => this.#wait(Infinity, turn, true, consume),
      start: (resolve, reject) => void this.#start(Infinity, resolve, reject, true),
      cancel: this.#cancel,
    };
  }

  #wait(
    max: number,
    options: WaitOptions | undefined,
    occupies: boolean,
    consume?: Consume,
  ): Promise<Bytes | null> {
    return new Promise((resolve, reject) => {
      const read = this.#start(max, resolve, reject, occupies);
      read.consume = consume;
      if (options === undefined || this.#read !== read) return;
      read.stopWatching = onCancel(options, (reason) => this.#cancel(cancellationError(reason)));
      // The source's code may have aborted the signal since it was checked.
      if (this.#read !== read) read.stopWatching();
    });
  }

  #start(max: number, resolve: Resolve, reject: Reject, occupies: boolean): WaitingRead {
    const read: WaitingRead = {
      max,
      resolve,
      reject,
      occupies,
      consume: undefined,
      stopWatching: noop,
      polling: false,
      cancellation: undefined,
    };
    this.#read = read;
    if (occupies) this.queue.occupy(this.#cancel);
    this.#expect(read);
    return read;
  }

  #expect(read: WaitingRead): void {
    try {
      this.expectChunk();
    } catch (error) {
      this.#fail(read, error);
    }
  }

  #fail(read: WaitingRead, error: unknown): void {
    read.reject(error);
    this.#finish(read);
  }

  #finish(read: WaitingRead): void {
    this.#read = undefined;
    read.stopWatching();
    this.stopExpectingChunk();
    if (read.occupies) this.queue.vacate();
  }
}
