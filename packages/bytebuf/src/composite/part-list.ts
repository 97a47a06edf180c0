import type { Block } from '../memory/block.ts';
import type { Span } from '../memory/span.ts';

/** A span with its place among the others. */
export interface Part extends Span {
  end: number;
  /** How many bytes came before it, those since dropped included. */
  readonly offset: number;
}

/** Non-empty spans, end to end, addressed as one run of bytes. It retains their blocks. */
export class PartList {
  /** How many bytes there are. */
  length = 0;
  /** How many bytes have been dropped from the front. Add it to an index to get an offset. */
  dropped = 0;
  /** The slots before `first` are empty, so that dropping a part does not move all the others. */
  private parts: (Part | undefined)[] = [];
  private first = 0;
  /** The slot that was found last. Reads mostly stay in it, or go on to the next. */
  private current = 0;

  get count(): number {
    return this.parts.length - this.first;
  }

  /** Adds a range at the end. */
  push(data: Uint8Array, start: number, end: number, block: Block | undefined): void {
    if (start === end) return;
    block?.retain();
    this.parts.push({ data, start, end, block, offset: this.dropped + this.length });
    this.length += end - start;
  }

  /** `push`, which lengthens the last part instead if the range directly follows it. */
  extend(data: Uint8Array, start: number, end: number): void {
    const last = this.parts.at(-1);
    if (last?.data !== data || last.end !== start) return this.push(data, start, end, undefined);
    last.end = end;
    this.length += end - start;
  }

  /** The part that holds `index`, which must be below `length`. */
  partAt(index: number): Part {
    const offset = index + this.dropped;
    if (!this.holds(this.current, offset) && !this.holds(++this.current, offset)) {
      this.current = this.bisect(offset);
    }
    return this.parts[this.current]!;
  }

  /** The parts between two indexes, the outer ones trimmed. */
  spans(from: number, to: number): Span[] {
    const spans: Span[] = [];
    for (let index = from; index < to;) {
      const { data, start, end, block, offset } = this.partAt(index);
      const at = start + index + this.dropped - offset;
      const size = Math.min(end - at, to - index);
      spans.push({ data, start: at, end: at + size, block });
      index += size;
    }
    return spans;
  }

  /** Drops the first `count` bytes, which lowers every index. */
  dropFront(count: number): void {
    const { parts } = this;
    this.dropped += count;
    this.length -= count;
    for (let part; (part = parts[this.first]) && endOf(part) <= this.dropped;) {
      parts[this.first++] = undefined;
      part.block?.release();
    }
    if (this.first * 2 > parts.length) {
      this.parts = parts.slice(this.first);
      this.first = this.current = 0;
    }
  }

  /** Drops the bytes from `index` on. */
  dropBack(index: number): void {
    const offset = index + this.dropped;
    this.length = index;
    for (let last; (last = this.parts.at(-1));) {
      if (index > 0 && last.offset < offset) {
        last.end = Math.min(last.end, last.start + offset - last.offset);
        return;
      }
      this.parts.pop();
      last.block?.release();
    }
  }

  private holds(slot: number, offset: number): boolean {
    const part = slot < this.parts.length ? this.parts[slot] : undefined;
    return part !== undefined && offset >= part.offset && offset < endOf(part);
  }

  private bisect(offset: number): number {
    let low = this.first;
    let high = this.parts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.parts[middle]!.offset <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

function endOf(part: Part): number {
  return part.offset + part.end - part.start;
}
