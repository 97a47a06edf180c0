import { checkReaches } from '../memory/ranges.ts';
import { indexOfBytes } from '../codec/search.ts';
import { joinSpans } from '../memory/span.ts';
import type { PartList } from './part-list.ts';

/** The index of the first `needle` in `parts` at or after `from`, or -1. */
export function searchParts(parts: PartList, needle: Uint8Array, from: number): number {
  if (needle.length === 0) return from <= parts.length ? from : -1;
  // A match across a border has at most this many bytes on either side.
  const reach = needle.length - 1;
  for (let index = from; index + reach < parts.length;) {
    const { data, start, end, offset } = parts.partAt(index);
    const at = start + index + parts.dropped - offset;
    checkReaches(data, end);
    const found = indexOfBytes(data, needle, at, end);
    if (found >= 0) return index + found - at;

    const border = index + end - at;
    if (reach === 0) {
      index = border;
      continue;
    }
    // Going on by a needle's length at least keeps this linear where the parts are tiny.
    const seamStart = Math.max(index, border - reach);
    index = Math.max(border, seamStart + reach);
    const seam = joinSpans(parts.spans(seamStart, Math.min(index + reach, parts.length)));
    const inSeam = indexOfBytes(seam, needle, 0, seam.length);
    if (inSeam >= 0) return seamStart + inSeam;
  }
  return -1;
}
