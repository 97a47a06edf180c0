import type { Bytes } from '@x/core';
import { checkBytes, wrongType } from '@x/core/internal';
import { ByteBuf } from '../buffer/byte-buf.ts';
import { dataViewOf, NO_BYTES, viewRange, WORTH_A_DATA_VIEW } from '../memory/ranges.ts';
import { joinSpans, type Span, spansLength } from '../memory/span.ts';
import { type ByteBufOptions, checkCapacity, nextPowerOfTwo } from '../memory/capacity.ts';
import { PartList } from './part-list.ts';
import { Rewound } from './rewound.ts';
import { searchParts } from './search-parts.ts';

/** Each tail is twice the one before, within these bounds, unless a write needs more. */
const MIN_TAIL = 64;
const MAX_TAIL = 65_536;
/** The key of a field, which as a symbol cannot clash with those of a user's subclass. */
const HIDDEN: unique symbol = /* @__PURE__ */ Symbol('hidden');

/**
 * A `ByteBuf` made of other buffers and arrays, uncopied. Reads cross their borders, `set…` changes
 * them in place, and writes go to a tail of its own. `compact` lets go of consumed parts. A view of
 * a range inside one part shares that part's memory; a view across a border is a copy.
 *
 * @example
 * ```ts
 * import { ByteBuf, CompositeByteBuf } from '@x/bytebuf';
 *
 * const body = ByteBuf.from('hello');
 * const message = new CompositeByteBuf().writeUint16(body.readableBytes).add(body);
 * console.log(message.readPrefixedString('uint16')); // hello
 * ```
 */
export class CompositeByteBuf extends ByteBuf {
  // The inherited window shows one part. A read that leaves it, and any write, takes the slow path.
  private readonly parts = new PartList();
  private rewound: Rewound | undefined;
  /** Only ever appended to, so slices can keep its bytes. */
  private tail = NO_BYTES;
  private tailView: DataView | undefined;
  private tailUsed = 0;
  /** @internal How many of the last bytes a `within` hides. */
  declare private [HIDDEN]: number;

  /** Starts with `parts`, as `add` takes them. */
  constructor(parts: Iterable<ByteBuf | Uint8Array> = [], options?: ByteBufOptions) {
    super(0, options);
    this[HIDDEN] = 0;
    if (ArrayBuffer.isView(parts) || typeof parts?.[Symbol.iterator] !== 'function') {
      throw wrongType('parts', 'an iterable of ByteBufs and Uint8Arrays', parts);
    }
    this.addAll(parts);
  }

  override get readableBytes(): number {
    return this.parts.length - this[HIDDEN] - (this.pos - this.base);
  }

  override get capacity(): number {
    return Math.min(this.parts.length + this.tail.length - this.tailUsed, this.maxSize);
  }

  /** How many separate pieces of memory it holds. Empty parts do not count. */
  get partCount(): number {
    return this.parts.count;
  }

  /**
   * Appends arrays, and the bytes that buffers have readable now. Later changes to those bytes show
   * here. A buffer's indexes do not move, and it stays the caller's to release: pooled memory goes
   * back once both have let go of it.
   */
  add(...parts: (ByteBuf | Uint8Array)[]): this {
    return this.addAll(parts);
  }

  /** Copies all parts into one and lets go of them. No index changes. */
  flatten(): this {
    this.checkChangeable();
    const flat = this.toBytes(0);
    this.parts.dropBack(0);
    this.parts.push(flat, 0, flat.length, undefined);
    this.park(NO_BYTES, this.readerIndex);
    return this;
  }

  /**
   * A view of each part from `start` up to `end`, as `fs.writev` and `new Blob()` take them. They
   * expire as `view`'s does.
   */
  views(start: number = this.readerIndex, end: number = this.writerIndex): Bytes[] {
    this.checkRange(start, end);
    return this.spans(start, end).map((span) => viewRange(span.data, span.start, span.end));
  }

  /** A composite of the parts from `start` up to `end`, with indexes and a `refCount` of its own. */
  override slice(
    start: number = this.readerIndex,
    end: number = this.writerIndex,
  ): CompositeByteBuf {
    this.checkRange(start, end);
    const slice = new CompositeByteBuf();
    slice.maxSize = this.maxSize;
    return slice.append(this.spans(start, end));
  }

  override close(): void {
    this.moveWriter(0, 'discard');
    this.tail = NO_BYTES;
    this.tailView = undefined;
    this.tailUsed = 0;
    super.close();
  }

  /** In the part that holds them, or in a copy if they cross a border. */
  protected override locate(index: number, size: number): number {
    if (size === 0) return this.locateCopy(index, 0);
    const { data, start, end, offset } = this.parts.partAt(index);
    const at = start + index + this.parts.dropped - offset;
    if (at + size > end || end > data.length) return this.locateCopy(index, size);
    if (data !== this.data || index === this.pos - this.base) this.show(data, at, end, index);
    return at;
  }

  protected override search(needle: Uint8Array, from: number): number {
    const at = searchParts(this.parts, needle, from);
    return at + needle.length <= this.parts.length - this[HIDDEN] ? at : -1;
  }

  protected override hideLast(count: number): void {
    this[HIDDEN] += count;
    this.park(NO_BYTES, this.readerIndex);
  }

  protected override spans(start: number, end: number): Span[] {
    return this.parts.spans(start, end);
  }

  protected override makeRoom(size: number): void {
    this.checkChangeable();
    checkCapacity(this.parts.length + size, this.maxSize);
    if (size <= this.tail.length - this.tailUsed) return;
    const usual = Math.min(Math.max(this.tail.length * 2, MIN_TAIL), MAX_TAIL);
    this.tail = new Uint8Array(size > MAX_TAIL ? size : Math.max(usual, nextPowerOfTwo(size)));
    this.tailView = dataViewOf(this.tail);
    this.tailUsed = 0;
  }

  protected override claimSlowly(size: number): number {
    this.makeRoom(size);
    const at = this.tailUsed;
    this.parts.extend(this.tail, at, (this.tailUsed += size));
    this.park(this.tail, this.readerIndex);
    this.dataView = this.tailView;
    return at;
  }

  protected override moveWriter(index: number, cutOff: 'keep' | 'discard'): void {
    checkCapacity(index, this.maxSize);
    const { parts } = this;
    this.park(NO_BYTES, this.readerIndex);
    if (cutOff === 'discard') {
      this.rewound?.dropBefore(Infinity);
      parts.dropBack(index);
    } else if (index < parts.length) {
      (this.rewound ??= new Rewound()).takeFrom(parts, index);
    } else {
      this.rewound?.giveBack(parts, index);
      this.writeZeros(index - parts.length);
    }
  }

  protected override dropConsumed(): void {
    this.rewound?.dropBefore(Infinity);
    this.parts.dropFront(this.readerIndex);
    if (this.pos < this.end) this.base = this.pos;
    else this.park(NO_BYTES, 0);
  }

  private addAll(parts: Iterable<ByteBuf | Uint8Array>): this {
    this.checkChangeable();
    const spans: Span[] = [];
    for (const part of parts) {
      if (part instanceof ByteBuf) {
        part['checkOpen']();
        for (const span of part['spans'](part.readerIndex, part.writerIndex)) spans.push(span);
      } else {
        checkBytes('Each part that is no ByteBuf', part);
        spans.push({ data: part, start: 0, end: part.length, block: undefined });
      }
    }
    checkCapacity(this.parts.length + spansLength(spans), this.maxSize);
    return this.append(spans);
  }

  private append(spans: readonly Span[]): this {
    for (const { data, start, end, block } of spans) this.parts.push(data, start, end, block);
    return this;
  }

  /** Moves the window to a part. If `index` is the reader's, the reads that follow find it open. */
  private show(data: Uint8Array, at: number, end: number, index: number): void {
    const { readerIndex } = this;
    this.park(data, readerIndex);
    if (index !== readerIndex) return;
    this.pos = at;
    this.base = at - index;
    this.end = Math.min(end, at + this.readableBytes);
    if (end - at >= WORTH_A_DATA_VIEW) this.dataView ??= dataViewOf(data);
  }

  private locateCopy(index: number, size: number): number {
    this.park(size > 0 ? joinSpans(this.spans(index, index + size)) : NO_BYTES, this.readerIndex);
    return 0;
  }

  /** Leaves `data` at hand in an empty window, so that the next read looks its part up. */
  private park(data: Uint8Array, readerIndex: number): void {
    if (data !== this.data) this.dataView = undefined;
    this.data = data;
    this.pos = this.end = 0;
    this.base = 0 - readerIndex;
  }
}
