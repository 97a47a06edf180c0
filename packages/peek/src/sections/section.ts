import {
  type Bytes,
  ClosedError,
  type IterateOptions,
  type ReadOptions,
  type SourceReader,
} from '@x/core';
import { iterate, SerialReader, throwIfCancelled, type Turn } from '@x/core/internal';
import { SEEK } from '../window/seek.ts';
import type { Chore, StepRunner } from '../window/step-runner.ts';
import type { Extent } from './extent.ts';

/**
 * A Reader of one extent of a `PeekReader`'s stream. To that reader it is a chore: whatever is left
 * of it has to be skipped. Its own reads take turns with the reader's calls.
 */
export class Section extends SerialReader implements Chore {
  readonly #steps: StepRunner;
  readonly #extent: Extent;
  /** How much of the extent this has passed itself. The reader has skipped the rest of `passed`. */
  #passed = 0;

  constructor(steps: StepRunner, extent: Extent) {
    super();
    this.#steps = steps;
    this.#extent = extent;
  }

  get done(): boolean {
    return this.#extent.done;
  }

  finish(): true | undefined {
    return this.#extent.skip();
  }

  override read(options?: ReadOptions): Promise<Bytes | null> {
    return Promise.resolve(this.#readEagerly(options));
  }

  override values(options?: IterateOptions): AsyncIterableIterator<Bytes> {
    return iterate(this, () => this.#readEagerly(options), options);
  }

  /** @internal */
  [SEEK](max: number): number {
    const extent = this.#extent;
    if (!this.queue.idle || this.hasKept || this.#isOver() || !this.#steps.mayTry(this)) return 0;
    const count = extent.seek(max);
    this.#noteProgress();
    return count;
  }

  protected override innerReaders(): readonly SourceReader[] {
    return [this.#steps.source];
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    if (this.#isOver()) return null;
    return this.#steps.mayTry(this) ? this.#take(max) : undefined;
  }

  protected nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    return this.#steps.runAheadOf(this, turn, () => (this.#isOver() ? null : this.#take(max)));
  }

  /**
   * `read`, but bytes that are at hand come without a promise. They count as a call of the reader,
   * so that a loop over many short sections lets timers run too.
   */
  #readEagerly(options: ReadOptions | undefined): Bytes | null | Promise<Bytes | null> {
    try {
      throwIfCancelled(options);
      const chunk = this.tryRead(options?.max);
      if (chunk !== undefined) return chunk && this.#steps.deliver(chunk);
    } catch (error) {
      return Promise.reject(error);
    }
    return super.read(options);
  }

  /** Throws if bytes were skipped, so that a part cannot pass for the whole. */
  #isOver(): boolean {
    if (this.#passed === this.#extent.passed) return this.#extent.done;
    throw new ClosedError('The section is closed, as a later call of its reader has skipped it');
  }

  #take(max: number): Bytes | null | undefined {
    try {
      return this.#extent.take(max);
    } finally {
      this.#noteProgress();
    }
  }

  #noteProgress(): void {
    this.#passed = this.#extent.passed;
    if (this.#extent.done) this.#steps.dropChore(this);
  }
}
