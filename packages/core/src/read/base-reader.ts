import { Condition } from '../cancel/condition.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes, Chunk } from '../contract.ts';
import { passThrough } from '../errors.ts';
import { noop } from '../noop.ts';
import { ChunkEncoder } from './chunk-encoder.ts';
import { SerialReader } from './serial-reader.ts';

/**
 * A complete Reader from one method, `pull`. Cancellation, timeouts, `max`, order, iteration and
 * disposal come with it.
 *
 * @example
 * ```ts
 * class Noise extends BaseReader {
 *   protected pull() {
 *     return crypto.getRandomValues(new Uint8Array(1024));
 *   }
 * }
 * ```
 */
export abstract class BaseReader extends SerialReader {
  readonly #encoder = new ChunkEncoder();
  readonly #pullSettled = new Condition();
  #pulling = false;
  #pulled: Bytes | undefined;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;
  #releasing: Promise<void> | undefined;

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

  /** Not for subclasses. */
  protected override pollChunk(): Bytes | null | undefined {
    while (!this.#pulled && !this.#pulling && !this.#releasing) this.#startPull();
    const chunk = this.#pulled;
    this.#pulled = undefined;
    if (chunk) return chunk;
    if (this.#failure) throw this.#failure.error;
    return this.#ended ? null : undefined;
  }

  /** Not for subclasses. */
  protected async nextChunk(_max: number, turn: Turn): Promise<Bytes | null> {
    for (;;) {
      await this.#pullSettled.wait(turn);
      this.queue.throwIfClosed();
      const chunk = this.pollChunk();
      if (chunk !== undefined) return chunk;
    }
  }

  /** Not for subclasses. */
  protected override closeSource(): Promise<void> {
    this.#pulled = undefined;
    return (this.#releasing ??= (async () => this.release())());
  }

  /** Not for subclasses. */
  protected override handBackSource(): number {
    return this.#pulled?.length ?? 0;
  }

  #startPull(): void {
    try {
      const result = this.pull();
      if (typeof (result as Partial<PromiseLike<unknown>> | null)?.then !== 'function') {
        return this.#accept(result);
      }
      this.#pulling = true;
      void this.#finishPull(result);
    } catch (error) {
      this.#fail(error);
    }
  }

  async #finishPull(result: unknown): Promise<void> {
    try {
      this.#accept(await result);
    } catch (error) {
      this.#fail(error);
    }
    this.#pulling = false;
    this.#pullSettled.notify();
  }

  #accept(chunk: unknown): void {
    if (chunk === null) {
      this.#ended = true;
      this.closeSource().catch(noop);
    }
    const bytes = chunk === null ? this.#encoder.end() : this.#encoder.encode(chunk);
    if (bytes?.length) this.#pulled = bytes;
  }

  #fail(error: unknown): void {
    this.#failure = { error: passThrough(error) };
    this.closeSource().catch(noop);
  }
}
