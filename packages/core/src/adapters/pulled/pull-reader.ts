import { ChunkEncoder } from '../../base/chunk-encoder.ts';
import { PollingReader } from '../../base/polling-reader.ts';
import { waitForPromise } from '../../cancel/wait.ts';
import type { Bytes, Chunk, WaitOptions } from '../../contract.ts';
import { passThrough } from '../../errors.ts';
import { isPromise } from '../../support/has-methods.ts';
import { noop } from '../../support/noop.ts';

/** Reads by `pull` and `release`, as `BaseReader` describes. `chunkOf` saves a `then` for each chunk. */
export abstract class PullReader<Result> extends PollingReader {
  readonly #encoder = new ChunkEncoder();
  #pulling: Promise<void> | undefined;
  #pulled: Bytes | undefined;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;
  #releasing: Promise<void> | undefined;

  readonly #onPulled = (result: Result): void => {
    this.#pulling = undefined;
    this.#accept(result);
    this.pollAgain();
  };

  readonly #onPullFailed = (error: unknown): void => {
    this.#pulling = undefined;
    this.#fail(error);
    this.pollAgain();
  };

  protected abstract pull(): Result | PromiseLike<Result>;

  /** The chunk in a result of `pull`, or `null` at the end. */
  protected abstract chunkOf(result: Result): Chunk | null;

  protected abstract release(): Promise<void> | void;

  override whenReleased(options?: WaitOptions): Promise<void> {
    return waitForPromise(options, this.untilReleased());
  }

  /** Like `whenReleased`, but it cannot be cancelled and never rejects. */
  protected async untilReleased(): Promise<void> {
    await this.#pulling;
    await this.#releasing?.catch(noop);
  }

  protected override pollChunk(): Bytes | null | undefined {
    while (!this.#pulled && !this.#pulling && !this.#releasing && !this.yielding) this.#startPull();
    const chunk = this.#pulled;
    this.#pulled = undefined;
    if (chunk) return chunk;
    if (this.#failure) throw this.#failure.error;
    return this.#ended ? null : undefined;
  }

  protected override closeSource(): Promise<void> {
    this.#pulled = undefined;
    return (this.#releasing ??= (async () => this.release())());
  }

  protected override handBackSource(): number {
    return this.#pulled?.length ?? 0;
  }

  #startPull(): void {
    try {
      const result = this.pull();
      if (!isPromise(result)) return this.#accept(result);
      this.#pulling = Promise.resolve(result).then(this.#onPulled, this.#onPullFailed);
    } catch (error) {
      this.#fail(error);
    }
  }

  #accept(result: Result): void {
    try {
      const chunk = this.chunkOf(result);
      if (chunk === null) {
        this.#ended = true;
        this.closeSource().catch(noop);
      }
      const bytes = chunk === null ? this.#encoder.end() : this.#encoder.encode(chunk);
      if (bytes?.length) this.#pulled = bytes;
      else if (bytes) this.noteEmptyChunk();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#failure = { error: passThrough(error) };
    this.closeSource().catch(noop);
  }
}
