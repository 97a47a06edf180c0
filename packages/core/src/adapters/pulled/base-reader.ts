/// <reference lib="esnext.disposable" preserve="true" />
import { iterate } from '../../base/iterate.ts';
import { type Origin, ORIGINS } from '../../base/origins.ts';
import type {
  Bytes,
  Chunk,
  IterateOptions,
  ReadOptions,
  SourceReader,
  WaitOptions,
} from '../../contract.ts';
import { PullReader } from './pull-reader.ts';

type Pull = () => Chunk | null | PromiseLike<Chunk | null>;
type Release = () => Promise<void> | void;

class CallbackReader extends PullReader<Chunk | null> {
  protected readonly pull: Pull;
  protected readonly release: Release;

  constructor(pull: Pull, release: Release) {
    super();
    this.pull = pull;
    this.release = release;
  }

  protected chunkOf(result: Chunk | null): Chunk | null {
    return result;
  }
}

/**
 * A complete Reader from one method, `pull`. Cancellation, timeouts, `max`, order, iteration and
 * disposal come with it.
 *
 * @example
 * ```ts
 * import { BaseReader } from '@x/core';
 *
 * class Noise extends BaseReader {
 *   protected pull() {
 *     return crypto.getRandomValues(new Uint8Array(1024));
 *   }
 * }
 * ```
 */
export abstract class BaseReader implements SourceReader {
  // Held and not inherited, so that no name in a subclass can collide with one of ours.
  readonly #reader = new CallbackReader(
    () => this.pull(),
    () => this.release(),
  );

  /**
   * Produces the next chunk, which must not change afterwards, or `null` at the end. Calls never
   * overlap, and none follows the end or an error. It need not be cancellable: when a read gives up,
   * the result is kept for the next one.
   */
  protected abstract pull(): Chunk | null | PromiseLike<Chunk | null>;

  /**
   * Frees what the reader holds. Called once: at the end, after an error, or by `close`, which may
   * come during a `pull`. `close` waits for it and reports its error.
   */
  protected release(): Promise<void> | void {}

  /** @internal */
  [ORIGINS](): Origin[] {
    return [this.#reader];
  }

  read(options?: ReadOptions): Promise<Bytes | null> {
    return this.#reader.read(options);
  }

  tryRead(max?: number): Bytes | null | undefined {
    return this.#reader.tryRead(max);
  }

  unread(bytes: Uint8Array): void {
    this.#reader.unread(bytes);
  }

  handBack(options?: WaitOptions): Promise<number> {
    return this.#reader.handBack(options);
  }

  close(): Promise<void> {
    return this.#reader.close();
  }

  values(options?: IterateOptions): AsyncIterableIterator<Bytes> {
    return iterate(this, () => this.read(options), options);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<Bytes> {
    return this.values();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
