import type { SourceReader, WaitOptions } from '../contract.ts';

/**
 * The innermost of a chain of Readers that wrap one another: the adapter that reads the stream or
 * iterator itself. Other installed copies of this package call these methods, so their names stay.
 */
export interface Origin {
  /** Until the result is called, the stream stays stopped between reads, whoever listens for `'data'`. */
  hold(): () => void;
  /** Until the result is called, a `handBack` leaves the stream stopped until someone new reads it. */
  keepPlace(): () => void;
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
 * `handBack` for a source that will be read again from its next byte, as after a cancel. The stream
 * stays stopped, so that a `'data'` listener that only counts or logs bytes does not drain it.
 */
export async function leaveAtNextByte(
  reader: SourceReader,
  options?: WaitOptions,
): Promise<number> {
  const stops = originsOf(reader).map((origin) => origin.keepPlace());
  return reader.handBack(options).finally(() => stops.forEach((stop) => stop()));
}

/** {@link Origin.whenReleased} for all that `reader` reads. */
export async function whenReleased(reader: SourceReader, options?: WaitOptions): Promise<void> {
  await Promise.all(originsOf(reader).map((origin) => origin.whenReleased(options)));
}

const readersBehind = /* @__PURE__ */ new WeakMap<object, SourceReader>();

/** Returns `stream`, noted as one that we have made of `reader`. */
export function madeOf<Stream extends object>(reader: SourceReader, stream: Stream): Stream {
  readersBehind.set(stream, reader);
  return stream;
}

/** {@link whenReleased} for the Reader that `stream` was made of, if there is one. */
export async function whenReleasedBehind(stream: object, options?: WaitOptions): Promise<void> {
  const reader = readersBehind.get(stream);
  if (reader) await whenReleased(reader, options);
}
