import { nextTurn } from '../cancel/event-loop.ts';
import type { Call } from '../cancel/serial-queue.ts';
import type { Bytes, WaitOptions } from '../contract.ts';
import { noop } from '../support/noop.ts';
import { OrderedReader } from './ordered-reader.ts';
import { type Origin, ORIGINS } from './origins.ts';

/** After this many empty chunks a reader yields to the event loop. */
const EMPTY_CHUNKS_PER_TURN = 1_024;

interface WaitingRead<T = unknown> extends Call {
  /** Gives the result, or `undefined` if that has to wait. */
  attempt(): T | undefined;
  resolve(result: T): void;
  polling: boolean;
  /** A cancellation that waits to see whether a chunk was already on its way. */
  cancellation: Error | undefined;
}

/**
 * The base of the adapters. A subclass reads only in `pollChunk`, which never waits, and calls
 * `pollAgain` when more may have come. A read that waits then costs one promise, where that of a
 * `SerialReader` costs several and would be a third to two thirds slower.
 */
export abstract class PollingReader extends OrderedReader implements Origin {
  /** Set while it yields to the event loop: the subclass must not read. A `pollAgain` follows. */
  protected yielding = false;
  #read: WaitingRead | undefined;
  #emptyChunks = 0;
  #willPoll = false;

  /** Whether no call is under way. */
  get idle(): boolean {
    return this.queue.idle;
  }

  async whenReleased(_options?: WaitOptions): Promise<void> {}

  hold(): () => void {
    return noop;
  }

  keepPlace(): () => void {
    return noop;
  }

  /** Called under a `hold`. A transfer waits for the result before it takes its first chunk. */
  beforeTransfer(): Promise<void> | undefined {
    return undefined;
  }

  /** @internal */
  override [ORIGINS](): Origin[] {
    return [this];
  }

  /** `read` with callbacks. If the reader is idle, `tryRead` must just have given nothing. */
  beginRead(
    max: number,
    resolve: (chunk: Bytes | null) => void,
    reject: (error: unknown) => void,
    options?: WaitOptions,
  ): void {
    const first = this.queue.idle ? 'wait' : 'attempt';
    this.#begin(() => this.takeChunk(max), first, resolve, reject, options);
  }

  /**
   * Reads chunk after chunk into `consume`, each within the source's own event, until that returns
   * false. One call then serves any number of chunks. Gives false at the end of the source.
   */
  readWhile(consume: (chunk: Bytes) => boolean, options?: WaitOptions): Promise<boolean> {
    const attempt = (): boolean | undefined => {
      for (;;) {
        const chunk = this.takeChunk(Infinity);
        if (!chunk) return chunk === null ? false : undefined;
        if (!consume(chunk) || this.queue.closed) return true;
      }
    };
    return this.pollUntil(options, attempt);
  }

  /** Rejects the read that waits with `error`, unless its chunk was already on its way. */
  cancelRead(error: Error): void {
    const read = this.#read;
    if (!read || read.cancellation) return;
    read.cancellation = error;
    if (!read.polling && this.recallChunk()) this.#fail(read, error);
  }

  /** Whether a read waits. */
  protected get expecting(): boolean {
    return this.#read !== undefined;
  }

  /** A read waits: arranges for a later `pollAgain`. */
  protected expectChunk(): void {}

  /** That read is over, whatever its outcome. */
  protected stopExpectingChunk(): void {}

  /** That read is cancelled. Returns false if a chunk may still come: a `pollAgain` must then follow. */
  protected recallChunk(): boolean {
    return true;
  }

  /** Now and then yields to the event loop, as a source of only empty chunks would starve a read's timeout. */
  protected noteEmptyChunk(): void {
    if (++this.#emptyChunks % EMPTY_CHUNKS_PER_TURN !== 0) return;
    this.yielding = true;
    void nextTurn().then(() => {
      this.yielding = false;
      this.pollAgain();
    });
  }

  /**
   * `pollAgain`, but not within the producer's call. A read then gets all that was added in one go:
   * as one chunk, or a capture's gaps as one error.
   */
  protected pollSoon(): void {
    if (!this.expecting || this.#willPoll) return;
    this.#willPoll = true;
    void Promise.resolve().then(() => {
      this.#willPoll = false;
      this.pollAgain();
    });
  }

  /** Serves the waiting read, if `pollChunk` now can. */
  protected pollAgain(): void {
    const read = this.#read;
    if (!read || read.polling) return;
    let result: unknown;
    try {
      // Polling runs the source's code, which may cancel this very read.
      read.polling = true;
      result = this.queue.closed ? undefined : read.attempt();
      read.polling = false;
    } catch (error) {
      return this.#fail(read, error);
    }
    if (result !== undefined) {
      this.#end();
      read.resolve(result);
      this.queue.leave();
    } else if (read.cancellation) this.#fail(read, read.cancellation);
    else this.#expect(read);
  }

  protected readInTurn(max: number, options?: WaitOptions): Promise<Bytes | null> {
    return new Promise((resolve, reject) => this.beginRead(max, resolve, reject, options));
  }

  /** A call that waits as a read does, until `attempt` gives something other than `undefined`. */
  protected pollUntil<T>(
    options: WaitOptions | undefined,
    attempt: () => T | undefined,
  ): Promise<T> {
    return new Promise((resolve, reject) =>
      this.#begin(attempt, 'attempt', resolve, reject, options),
    );
  }

  #begin<T>(
    attempt: () => T | undefined,
    first: 'attempt' | 'wait',
    resolve: (result: T) => void,
    reject: (error: unknown) => void,
    options: WaitOptions | undefined,
  ): void {
    const read: WaitingRead<T> = {
      attempt,
      resolve,
      reject,
      polling: false,
      cancellation: undefined,
      cancel: this.#cancel,
      start: () => {
        this.#read = read;
        if (first === 'wait') this.#expect(read);
        else this.pollAgain();
      },
    };
    this.queue.enter(read, options);
  }

  readonly #cancel = (reason: unknown): void => this.cancelRead(this.queue.errorFor(reason));

  #expect(read: WaitingRead): void {
    try {
      this.expectChunk();
    } catch (error) {
      this.#fail(read, error);
    }
  }

  #fail(read: WaitingRead, error: unknown): void {
    this.#end();
    read.reject(error);
    this.queue.leave();
  }

  #end(): void {
    this.#read = undefined;
    this.stopExpectingChunk();
  }
}
