/** Kept apart from the errors, as a sink's own must pass through unchanged. */
const counts = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * How many bytes a `BufferedWriter` had taken, and never gave to its sink, because that failed with
 * `error`. The sink may also have lost some that it was given. If several writers met this very
 * error, as when one writes to another, it is their sum.
 *
 * @returns `undefined` if `error` is no object, as such a failure cannot be told from another.
 */
export function unsentBytes(error: unknown): number | undefined {
  return isObject(error) ? (counts.get(error) ?? 0) : undefined;
}

export function noteUnsent(error: unknown, count: number): void {
  if (isObject(error)) counts.set(error, (counts.get(error) ?? 0) + count);
}

function isObject(value: unknown): value is object {
  return Object(value) === value;
}
