/// <reference lib="esnext.disposable" preserve="true" />
import type { WaitOptions } from '@x/core';
import { checkLimit, closedError, Fifo, waitFor } from '@x/core/internal';
import { createPermit, type Permit } from './permit.ts';

interface Waiter {
  readonly resolve: (permit: Permit) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * A semaphore that serves its callers in the order they came. Each call takes constant time,
 * however many wait. Disposal closes it.
 *
 * @example
 * ```ts
 * import { Limiter } from '@x/limit-listener';
 *
 * const limiter = new Limiter(8);
 * const permit = await limiter.acquire({ timeout: 1_000 });
 * permit.release();
 * ```
 */
export class Limiter implements Disposable {
  // Nobody waits while a permit is free, so a newcomer who finds one jumps no queue.
  readonly #waiters = new Fifo<Waiter>();
  #max: number;
  #active = 0;
  #closed: { readonly cause: unknown } | undefined;

  /** `max` is an integer from 0, which lets nobody in, to `Infinity`. */
  constructor(max: number) {
    this.#max = checkLimit('max', max);
  }

  /** The cap. */
  get max(): number {
    return this.#max;
  }

  /** How many permits are held. It can be above `max` after the cap was lowered. */
  get active(): number {
    return this.#active;
  }

  /** How many calls of {@link acquire} wait. */
  get waiting(): number {
    return this.#waiters.size;
  }

  /** Whether {@link close} was called. */
  get closed(): boolean {
    return this.#closed !== undefined;
  }

  /** Waits in line for a permit. A cancelled call gives up its place and takes none. */
  acquire(options?: WaitOptions): Promise<Permit> {
    return waitFor<Permit>(options, (resolve, reject) => {
      const permit = this.tryAcquire();
      if (permit) return resolve(permit);
      const place = this.#waiters.push({ resolve, reject });
      return () => void this.#waiters.remove(place);
    });
  }

  /** A permit if one is free, and otherwise `undefined`. Throws `ClosedError` once closed. */
  tryAcquire(): Permit | undefined {
    if (this.#closed) throw closedError('limiter', this.#closed.cause);
    return this.#active < this.#max ? this.#issue() : undefined;
  }

  /** Changes the cap. Raising it serves waiters at once; lowering it takes no permit away. */
  setMax(max: number): void {
    this.#max = checkLimit('max', max);
    this.#serve();
  }

  /**
   * Rejects all who wait, and all later calls, with a `ClosedError` whose `cause` is `reason`.
   * Permits that are held can still be released. Can be repeated.
   */
  close(reason?: unknown): void {
    this.#closed ??= { cause: reason };
    for (let waiter; (waiter = this.#waiters.shift());) {
      waiter.reject(closedError('limiter', reason));
    }
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #issue(): Permit {
    this.#active++;
    return createPermit(this.#release);
  }

  readonly #release = (): void => {
    this.#active--;
    this.#serve();
  };

  #serve(): void {
    while (this.#active < this.#max && this.#waiters.size > 0) {
      this.#waiters.shift()!.resolve(this.#issue());
    }
  }
}
