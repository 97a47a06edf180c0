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
  let finished = false;
  const toResult = (value: T | null): IteratorResult<Value, undefined> => {
    // With `value` first, V8 knows the shape, and resolves a promise with no search for a `then`.
    if (value !== null) return { value: unbox ? unbox(value) : (value as Value), done: false };
    finished = true;
    return { value: undefined, done: true };
  };
  return {
    next() {
      const value = finished ? null : step();
      return Promise.resolve(isPromise(value) ? value.then(toResult) : toResult(value));
    },
    async return() {
      const leftEarly = !finished;
      finished = true;
      if (leftEarly && !options?.preventCancel) await owner.close();
      return toResult(null);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
