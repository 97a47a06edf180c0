/** The method of a Reader that can pass over bytes without fetching them. */
export const SEEK: unique symbol = /* @__PURE__ */ Symbol.for('@x/peek.seek');

export interface Seekable {
  /** Passes over up to `max` bytes that are known to exist, and gives their count, which may be 0. */
  [SEEK](max: number): number;
}
