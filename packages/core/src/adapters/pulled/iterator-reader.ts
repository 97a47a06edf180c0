import type { Chunk } from '../../contract.ts';
import { wrongType } from '../../support/check.ts';
import { noop } from '../../support/noop.ts';
import { PullReader } from './pull-reader.ts';

type Step = IteratorResult<Chunk | null>;

/** Reads a sync or async iterator. A `next()` cannot be cancelled, so its result is kept. */
export class IteratorReader extends PullReader<Step> {
  readonly #iterator: Iterator<Chunk> | AsyncIterator<Chunk>;
  #released = false;
  #returned: Promise<unknown> | undefined;
  #state: 'suspended' | 'running' | 'done' = 'suspended';

  constructor(iterator: Iterator<Chunk> | AsyncIterator<Chunk>) {
    super();
    this.#iterator = iterator;
  }

  /** Whether it has ended, failed or been closed, and has no bytes left to give. */
  get spent(): boolean {
    return this.#released && !this.hasKept;
  }

  protected pull(): Step | PromiseLike<Step> {
    this.#state = 'running';
    return this.#iterator.next();
  }

  protected async release(): Promise<void> {
    this.#released = true;
    if (this.#state === 'done') return;
    const returned = Promise.resolve(this.#iterator.return?.());
    this.#returned = returned.catch(noop);
    // A generator's return() queues behind its next(), which may never settle.
    if (this.#state !== 'running') await returned;
  }

  protected override async untilReleased(): Promise<void> {
    await super.untilReleased();
    await this.#returned;
  }

  protected chunkOf(result: Step): Chunk | null {
    this.#state = result.done ? 'done' : 'suspended';
    if (result.done) return null;
    if (result.value === null) throw wrongType('Each chunk', 'bytes or a string', null);
    return result.value;
  }
}
