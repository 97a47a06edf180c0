import type { SourceReader, WaitOptions } from '../contract.ts';

/** An adapter at the bottom of a stack of readers: the one that touches a stream or iterator. */
export interface Origin {
  /** Until the result is called, no `'data'` listener can make the stream flow past its reader. */
  hold(): () => void;
  /** Resolves when no read of the source is running, nor a clean-up that has begun. */
  whenReleased(options?: WaitOptions): Promise<void>;
}

/** The method that gives a reader's origins. Other copies of this package call it too. */
export const ORIGINS: unique symbol = /* @__PURE__ */ Symbol.for('@x/core.origins');

export function originsOf(reader: object): Origin[] {
  return (reader as { [ORIGINS]?(): Origin[] })[ORIGINS]?.() ?? [];
}

/** {@link Origin.hold} for all that `reader` reads. */
export function hold(reader: SourceReader): () => void {
  const stops = originsOf(reader).map((origin) => origin.hold());
  return () => stops.forEach((stop) => stop());
}

/**
 * `handBack` by a call that stops short of the end, and promises to leave its source at the next
 * byte. A stream must then not flow away into a `'data'` listener that was only looking on.
 */
export async function leaveAtNextByte(reader: SourceReader, options?: WaitOptions): Promise<void> {
  const stopHolding = hold(reader);
  await reader.handBack(options).finally(stopHolding);
}

/** {@link Origin.whenReleased} for all that `reader` reads. */
export async function whenReleased(reader: SourceReader, options?: WaitOptions): Promise<void> {
  await Promise.all(originsOf(reader).map((origin) => origin.whenReleased(options)));
}
