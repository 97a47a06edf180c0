import {
  type Bytes,
  LimitError,
  onAbort,
  type Source,
  UnexpectedEndError,
  type WaitOptions,
} from '@x/core';
import {
  Condition,
  isInterruption,
  nextTurn,
  RelayReader,
  SerialQueue,
  type Turn,
} from '@x/core/internal';
import { noop } from '../noop.ts';

/** The most bytes that the client gets at a time. What it has been given cannot be taken back. */
const LARGEST_READ = 65_536;

/** What an HTTP client reads of an upload: the source in slices, held to its declared length. */
export class UploadReader extends RelayReader {
  readonly #length: number | undefined;
  readonly #termination = new AbortController();
  #stopListening = noop;
  readonly #done = new Condition();
  #isDone = false;
  #failed = false;
  #delivered = 0;

  constructor(source: Source, length: number | undefined, signal: AbortSignal | undefined) {
    super(source);
    this.#length = length;
    this.#stopListening = onAbort(signal, (reason) => void this.terminate(reason).catch(noop));
  }

  get delivered(): number {
    return this.#delivered;
  }

  /** Aborts when the upload is terminated or closed. */
  get termination(): AbortSignal {
    return this.#termination.signal;
  }

  /** Whether the source has failed, or turned out to be of another length. */
  get failed(): boolean {
    return this.#failed;
  }

  /** The `AbortError` or `TimeoutError` for a signal that aborted with `reason`. */
  errorFor(reason: unknown): Error {
    return this.queue.errorFor(reason);
  }

  terminate(reason: unknown): Promise<void> {
    return this.closeBecause(reason);
  }

  released(options: WaitOptions | undefined): Promise<void> {
    // A queue of its own makes one signal of the options, for all the steps.
    return new SerialQueue('upload').run(options, async (turn) => {
      while (!this.#isDone) await this.#done.wait(turn);
      await this.whenSourceReleased(turn);
    });
  }

  protected override async closeSource(): Promise<void> {
    try {
      await super.closeSource();
    } finally {
      this.#noteDone();
    }
  }

  protected override closeBecause(reason: unknown): Promise<void> {
    this.#stopListening();
    this.#termination.abort(reason);
    return super.closeBecause(reason);
  }

  protected async nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    try {
      return await this.#nextSlice(max, turn);
    } catch (error) {
      this.#failed ||= !turn.signal.aborted;
      if (!isInterruption(error)) this.#noteDone();
      throw error;
    }
  }

  protected override keep(bytes: Bytes): void {
    this.#delivered -= bytes.length;
    super.keep(bytes);
  }

  #noteDone(): void {
    this.#isDone = true;
    this.#done.notify();
  }

  async #nextSlice(max: number, turn: Turn): Promise<Bytes | null> {
    // Lets the client look for an early answer between writes. One more write to a server that has
    // answered and hung up fails the connection, and the answer with it.
    await nextTurn();
    const chunk = await this.source.read({ signal: turn.signal, max: Math.min(max, LARGEST_READ) });
    const length = this.#length;
    if (chunk === null) {
      this.#noteDone();
      this.#stopListening();
      if (length === undefined || this.#delivered === length) return null;
      const message = `The upload needs ${length} bytes, but only ${this.#delivered} are left`;
      throw new UnexpectedEndError(message, { expected: length, available: this.#delivered });
    }
    if (length !== undefined && this.#delivered + chunk.length >= length) {
      await this.#confirmLast(chunk, length, turn);
    }
    this.#delivered += chunk.length;
    return chunk;
  }

  /** With its last byte the request is complete to the server, whatever the source does next. */
  async #confirmLast(chunk: Bytes, length: number, turn: Turn): Promise<void> {
    try {
      const next =
        this.#delivered + chunk.length === length ? await this.source.read(turn) : undefined;
      if (next === null) return this.#noteDone();
      if (next) this.source.unread(next);
      const message = `The upload's source is longer than its length of ${length} bytes`;
      throw new LimitError(message, { limit: length, option: 'length' });
    } catch (error) {
      this.source.unread(chunk);
      throw error;
    }
  }
}
