import type { Bytes } from '@x/core';
import { checkReaches, copyRange } from './ranges.ts';
import type { Block } from './block.ts';

/** A range of some memory. Whoever keeps one retains its block. */
export interface Span {
  readonly data: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** `undefined` for memory that nobody moves or reuses. */
  readonly block: Block | undefined;
}

export function spansLength(spans: readonly Span[]): number {
  let length = 0;
  for (const { start, end } of spans) length += end - start;
  return length;
}

/** Copies `spans` into one new array. */
export function joinSpans(spans: readonly Span[]): Bytes {
  const joined = new Uint8Array(spansLength(spans));
  let at = 0;
  for (const { data, start, end } of spans) {
    copyRange(data, start, end, joined, at);
    at += end - start;
  }
  return joined;
}

/** Spreads `bytes` over `spans`, which are as long in all. */
export function overwriteSpans(spans: readonly Span[], bytes: Uint8Array): void {
  for (const { data, end } of spans) checkReaches(data, end);
  // `bytes` may be a view of this very memory, which only a single `set` gets right.
  if (spans.length === 1) return spans[0]!.data.set(bytes, spans[0]!.start);
  const copy = new Uint8Array(bytes);
  let at = 0;
  for (const { data, start, end } of spans) copyRange(copy, at, (at += end - start), data, start);
}
