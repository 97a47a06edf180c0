import type { Bytes } from '@x/core';
import { closedError, unexpectedEnd } from '@x/core/internal';
import { checkCount } from '../arguments.ts';
import { checkReaches, copyRange, dataViewOf, NO_BYTES, viewRange } from '../codec/ranges.ts';
import { type Allocator, Block } from '../memory/block.ts';
import { checkCapacity, nextPowerOfTwo } from '../memory/capacity.ts';
import { Marks } from '../memory/marks.ts';
import { cutFromSlab, MAX_SLAB_PIECE, slab } from '../memory/slab.ts';
import { joinSpans, type Span } from '../memory/span.ts';
import { ReadableBuf } from './readable-buf.ts';

/** Moving this many bytes costs no more than the calls that led to it. */
const CHEAP_MOVE = 4096;

/**
 * The memory of a buffer, and the few steps that all writes and absolute accesses are made of. A
 * composite overrides those steps. In `data`:
 *
 *     floor <= base (index 0) <= pos (reader) <= end (writer) <= limit <= ceiling
 *
 * Compaction only raises `base`. The bytes move down later, once a write needs the room.
 */
export abstract class BufMemory extends ReadableBuf {
  /** The range of `data` that this buffer may write to. */
  declare private floor: number;
  declare private ceiling: number;
  /** Where in `data` a write must take the slow path. -1 while there is no `dataView`. */
  declare protected limit: number;
  /** The capacity that the user sees. */
  declare protected size: number;
  declare protected maxSize: number;
  /** The reference count. */
  declare protected references: number;
  /** Unpooled memory gets one when it is first shared. */
  declare private block: Block | undefined;
  declare private allocator: Allocator | undefined;
  declare protected marks: Marks | undefined;

  constructor(maxCapacity: number) {
    super();
    this.floor = 0;
    this.ceiling = 0;
    this.limit = -1;
    this.size = 0;
    this.maxSize = maxCapacity;
    this.references = 1;
    this.block = undefined;
    this.allocator = undefined;
    this.marks = undefined;
  }

  protected override checkOpen(): void {
    if (this.references === 0) throw closedError('buffer');
    checkReaches(this.data, Math.max(this.end, this.ceiling));
  }

  /** The writer index. */
  protected written(): number {
    return this.end - this.base;
  }

  protected ownMarks(): Marks {
    return (this.marks ??= new Marks());
  }

  /** Makes a new buffer hold the bytes of a range, without copying. It is to release `block`. */
  protected adopt(data: Uint8Array, start: number, end: number, block: Block | undefined): void {
    this.setWindow(data, start, end);
    this.floor = this.base = start;
    this.ceiling = end;
    this.size = end - start;
    this.block = block;
  }

  /** Gives a new buffer its first memory, which may be more than asked for if it is pooled. */
  protected allocate(capacity: number, allocator?: Allocator): void {
    if (capacity > this.maxSize) checkCapacity(capacity, this.maxSize);
    this.allocator = allocator;
    this.takeMemory(capacity);
    this.size = Math.min(this.ceiling - this.floor, this.maxSize);
    this.pos = this.end = this.base = this.floor;
    this.limit = this.floor + this.size;
  }

  /** Appends `size` bytes for the caller to fill, and says where they are in `data` and `dataView`. */
  protected claim(size: number): number {
    const at = this.end;
    const end = at + size;
    if (end > this.limit || end > this.data.length) return this.claimSlowly(size);
    this.end = end;
    return at;
  }

  protected claimSlowly(size: number): number {
    this.makeRoom(size);
    this.end += size;
    return this.end - size;
  }

  /** Sees to it that `size` more bytes can be claimed. No index changes. */
  protected makeRoom(size: number): void {
    this.checkOpen();
    if (size <= this.limit - this.end) return;
    const needed = this.written() + size;
    checkCapacity(needed, this.maxSize);
    const capacity =
      needed > this.size ? Math.min(nextPowerOfTwo(needed), this.maxSize) : this.size;
    if (needed > this.ceiling - this.base) this.relocate(capacity);
    this.size = capacity;
    this.dataView ??= dataViewOf(this.data);
    this.rebase(this.base);
  }

  /** Where in `data` the `size` bytes at `index` can be read. */
  protected locate(index: number, size: number): number {
    this.checkWithin(index, size);
    return this.base + index;
  }

  /** Throws unless `size` bytes can be read at `index`. */
  protected checkWithin(index: number, size: number): void {
    checkCount('index', index);
    const intact = this.references > 0 && this.end <= this.data.length;
    if (index + size <= this.written() && intact) return;
    this.checkOpen();
    throw unexpectedEnd(`The read at index ${index}`, size, Math.max(0, this.written() - index));
  }

  /** Replaces bytes that are known to be there with a range of other memory. */
  protected overwrite(index: number, source: Uint8Array, start: number, end: number): void {
    // Only `set` is right for a view of this very buffer.
    if (end - start === source.length) this.data.set(source, this.base + index);
    else copyRange(source, start, end, this.data, this.base + index);
  }

  /** The memory between two indexes, to be used at once. */
  protected spans(start: number, end: number): Span[] {
    const { data, base, block } = this;
    return [{ data, start: base + start, end: base + end, block }];
  }

  /** The readable `spans`, for a caller to keep: their bytes stay put while it retains the blocks. */
  protected readableSpans(): Span[] {
    this.checkOpen();
    this.block ??= new Block();
    return this.spans(this.pos - this.base, this.written());
  }

  /** Adds a user to this memory, whose bytes stay put until it releases the block. */
  protected share(): Block {
    (this.block ??= new Block()).retain();
    return this.block;
  }

  protected viewOf(start: number, end: number): Bytes {
    return viewRange(this.data, this.base + start, this.base + end);
  }

  protected copyOut(start: number, end: number): Bytes {
    return joinSpans(this.spans(start, end));
  }

  /** Sets the writer index, to no less than the reader index. */
  protected moveWriter(index: number): void {
    const marks = this.ownMarks();
    const known = Math.max(marks.written, this.written());
    this.claim(index - this.written());
    // Pooled memory holds a former owner's bytes wherever this buffer has not written.
    if (index > known) this.data.fill(0, this.base + known, this.end);
    marks.written = known;
  }

  /** Sets the writer index back for good. */
  protected cutAt(index: number): void {
    this.moveWriter(index);
  }

  /** Makes the reader index 0. */
  protected dropConsumed(): void {
    this.base = this.pos;
    this.rebase(this.pos === this.end && !this.isShared() ? this.floor : this.base);
  }

  /** Lets go of the memory. Every later read and write takes its slow path. */
  protected dropMemory(): void {
    const { block } = this;
    this.adopt(NO_BYTES, 0, 0, undefined);
    this.limit = -1;
    block?.release();
  }

  private isShared(): boolean {
    return this.block !== undefined && this.block.users > 1;
  }

  /** Moves the bytes to the start of this memory or of a new one, with `capacity` from there. */
  private relocate(capacity: number): void {
    const { data, base, block } = this;
    const length = Math.max(this.written(), this.marks?.written ?? 0);
    const grows = capacity > this.size;
    // A nearly full buffer that is compacted again and again would move all of its bytes for each
    // few that it wins. Spare memory, beyond its capacity, keeps that linear.
    const needsSpare = !grows && length > CHEAP_MOVE && base - this.floor < length / 4;
    if (needsSpare || capacity > this.ceiling - this.floor || this.isShared()) {
      this.takeMemory(needsSpare ? Math.ceil(capacity * 1.5) : capacity);
      copyRange(data, base, base + length, this.data, this.floor);
      block?.release();
    } else {
      data.copyWithin(this.floor, base, base + length);
    }
    this.rebase(this.floor);
  }

  /** Switches to new memory. The caller places the indexes and releases the old block. */
  private takeMemory(size: number): void {
    const block = this.allocator?.allocate(size);
    if (block === undefined && size <= MAX_SLAB_PIECE) {
      this.floor = cutFromSlab(size);
      this.ceiling = this.floor + size;
      this.data = slab.bytes;
      this.dataView = slab.dataView;
    } else {
      this.data = block?.bytes ?? new Uint8Array(size);
      this.dataView = block?.dataView ?? dataViewOf(this.data);
      this.floor = 0;
      this.ceiling = this.data.length;
    }
    this.block = block;
  }

  /** Notes that index 0 is now at `base`. */
  private rebase(base: number): void {
    this.pos += base - this.base;
    this.end += base - this.base;
    this.base = base;
    if (this.dataView) this.limit = Math.min(this.ceiling, base + this.size);
  }
}
