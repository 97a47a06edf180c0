import type { Chunk } from '../contract.ts';
import { PullReader } from './pull-reader.ts';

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
export abstract class BaseReader extends PullReader<Chunk | null> {
  /**
   * Produces the next chunk, which must not change afterwards, or `null` at the end. Calls never
   * overlap, and none follows the end or an error. It need not be cancellable: when a read gives up,
   * the result is kept for the next one.
   */
  protected abstract override pull(): Chunk | null | PromiseLike<Chunk | null>;

  /** Not for subclasses. */
  protected chunkOf(result: Chunk | null): Chunk | null {
    return result;
  }
}
