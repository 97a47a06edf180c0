import type { Span } from '../memory/span.ts';
import type { PartList } from './part-list.ts';

/** The bytes that a composite's writer index was moved back over, in case it moves forward again. */
export class Rewound {
  /** Each with the index of its first byte. The lowest is last. */
  private readonly stack: { readonly span: Span; readonly index: number }[] = [];

  /** Takes the bytes from `index` on out of `parts`. */
  takeFrom(parts: PartList, index: number): void {
    let next = parts.length;
    this.dropBefore(next);
    for (const span of parts.spans(index, next).toReversed()) {
      span.block?.retain();
      this.stack.push({ span, index: (next -= span.end - span.start) });
    }
    parts.dropBack(index);
  }

  /** Lengthens `parts` towards `length` with the bytes that have not been written over since. */
  giveBack(parts: PartList, length: number): void {
    for (;;) {
      this.dropBefore(parts.length);
      const top = this.stack.at(-1);
      if (top === undefined || parts.length === length) return;
      const { data, start, end, block } = top.span;
      const from = start + parts.length - top.index;
      parts.push(data, from, Math.min(end, from + length - parts.length), block);
    }
  }

  /** Lets go of the spans that lie wholly before `index`. */
  dropBefore(index: number): void {
    for (
      let top;
      (top = this.stack.at(-1)) && top.index + top.span.end - top.span.start <= index;
    ) {
      this.stack.pop();
      top.span.block?.release();
    }
  }
}
