import type { Bytes } from '@x/core';

/**
 * A part of a stream that starts at the front of its window, and may be too long to hold. Its steps
 * consume as they go, and give `undefined` to wait for more bytes.
 */
export interface Extent {
  /** How many of its bytes have been consumed. */
  readonly passed: number;
  /** Whether all of it has been consumed. */
  readonly done: boolean;
  /** The step that gives up to `max` of its bytes, uncopied, or `null` at its end. */
  take(max: number): Bytes | null | undefined;
  /** The step that passes over the rest. */
  skip(): true | undefined;
  /** Passes over up to `max` of its bytes if that needs none to be fetched. Returns how many. */
  seek(max: number): number;
}
