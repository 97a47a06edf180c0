import type { IterateOptions } from '../contract.ts';
import { checkWaitOptions } from '../support/check.ts';
import { isPromise } from '../support/has-methods.ts';

/**
 * The `for await` of a reader: `step` gives each value, and `null` at the end. Leaving early closes
 * `owner`; an error does not, so a cancelled loop can be resumed. Twice as fast as a generator.
 * A value that is at hand need not come in a promise, but an error must. `unbox` is for values
 * that may themselves be `null`.
 */
export function iterate<T, Value = T>(
  owner: { close(): Promise<void> },
  step: () => T | null | Promise<T | null>,
  options?: IterateOptions,
  unbox?: (boxed: T) => Value,
): AsyncIterableIterator<Value> {
  checkWaitOptions(options);
  return new StepIterator(owner, step, options, unbox);
}

/** A class, as an object of closures costs more to make than a short loop takes. */
class StepIterator<T, Value> implements AsyncIterableIterator<Value> {
  readonly #owner: { close(): Promise<void> };
  readonly #step: () => T | null | Promise<T | null>;
  readonly #options: IterateOptions | undefined;
  readonly #unbox: ((boxed: T) => Value) | undefined;
  #finished = false;

  constructor(
    owner: { close(): Promise<void> },
    step: () => T | null | Promise<T | null>,
    options: IterateOptions | undefined,
    unbox: ((boxed: T) => Value) | undefined,
  ) {
    this.#owner = owner;
    this.#step = step;
    this.#options = options;
    this.#unbox = unbox;
  }

  next(): Promise<IteratorResult<Value, undefined>> {
    const value = this.#finished ? null : this.#step();
    return isPromise(value) ? this.#toResultLater(value) : Promise.resolve(this.#toResult(value));
  }

  async return(): Promise<IteratorResult<Value, undefined>> {
    const leftEarly = !this.#finished;
    this.#finished = true;
    if (leftEarly && !this.#options?.preventCancel) await this.#owner.close();
    return this.#toResult(null);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** Apart, as a function that has a closure allocates for it at every call. */
  #toResultLater(step: PromiseLike<T | null>): Promise<IteratorResult<Value, undefined>> {
    return Promise.resolve(step.then((value) => this.#toResult(value)));
  }

  #toResult(value: T | null): IteratorResult<Value, undefined> {
    if (value === null) this.#finished = true;
    const item = value === null ? undefined : this.#unbox ? this.#unbox(value) : value;
    // Made in one place and with `value` first, it has a shape that V8 knows. A promise is then
    // resolved with no search for a `then`.
    return { value: item, done: value === null } as IteratorResult<Value, undefined>;
  }
}
