interface Failure {
  /** `undefined` if copies that ran at the same time had different counts. */
  readonly count: number | undefined;
  /** How many copies had failed by then, this one included. */
  readonly number: number;
}

/** Kept apart from the errors, as a source's or sink's own must pass through unchanged. */
const failures = /* @__PURE__ */ new WeakMap<object, Failure>();
let failuresSoFar = 0;

/**
 * How many bytes `copy` had given to its sink when it rejected with `error`, whether that is ours or
 * a stream's own. Resuming from this count is safe only with `preventAbort`: without it the sink is
 * torn down, and drops what it had buffered. A sink that has failed itself may have lost some too.
 *
 * @returns `undefined` if `error` did not come from `copy`, is no object, or is one object that
 * overlapping copies failed with at different counts. `onProgress` has the count in those cases too.
 */
export function copiedBytes(error: unknown): number | undefined {
  return failures.get(error as object)?.count;
}

/** For a copy that begins: gives the function that notes its failure. */
export function failureNoter(): (error: unknown, count: number) => void {
  const failuresBefore = failuresSoFar;
  return (error, count) => {
    if (typeof error !== 'object' || error === null) return;
    const other = failures.get(error);
    const ambiguous = other && other.number > failuresBefore && other.count !== count;
    failures.set(error, { count: ambiguous ? undefined : count, number: ++failuresSoFar });
  };
}
