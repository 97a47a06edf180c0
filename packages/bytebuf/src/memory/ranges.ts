import type { Bytes } from '@x/core';
import { checkBytes } from '@x/core/internal';

/** Up to here a loop is cheaper than making a view for a native copy. */
const SHORT_COPY = 32;

/** Stands in for memory that is not there. */
export const NO_BYTES: Bytes = /* @__PURE__ */ new Uint8Array(0);

/** Throws unless `bytes` still reaches to `end`. An array whose memory has gone reads `undefined`. */
export function checkReaches(bytes: Uint8Array, end: number): void {
  if (end > bytes.length) checkBytes('The buffer', bytes, end);
}

/** A plain view of a range, even if `bytes` is a `Buffer`. */
export function viewRange(bytes: Uint8Array, start: number, end: number): Bytes {
  return new Uint8Array(bytes.buffer as ArrayBuffer, bytes.byteOffset + start, end - start);
}

/** How many bytes it takes for faster reads to repay the making of a `DataView`. */
export const WORTH_A_DATA_VIEW = 512;

/** A `DataView` with the same offsets as `bytes`. */
export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function dataViewIfWorthIt(bytes: Uint8Array): DataView | undefined {
  return bytes.length < WORTH_A_DATA_VIEW ? undefined : dataViewOf(bytes);
}

/** Copies a range of `source` to `target` at `at`. The two must not overlap. */
export function copyRange(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
): void {
  checkReaches(source, end);
  checkReaches(target, at + end - start);
  if (end - start > SHORT_COPY) target.set(viewRange(source, start, end), at);
  else for (let from = start; from < end; from++) target[at++] = source[from]!;
}

/** A copy of a range, in an `ArrayBuffer` of its own. */
export function cloneRange(bytes: Uint8Array, start: number, end: number): Bytes {
  const copy = new Uint8Array(end - start);
  copyRange(bytes, start, end, copy, 0);
  return copy;
}
