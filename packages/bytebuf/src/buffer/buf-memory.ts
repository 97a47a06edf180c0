import { ClosedError } from '@x/core';
import { checkInteger, closedError } from '@x/core/internal';
import { type Allocator, Block } from '../memory/block.ts';
import { checkCapacity, DEFAULT_MAX_CAPACITY, nextPowerOfTwo } from '../memory/capacity.ts';
import { checkReaches, copyRange, dataViewOf, NO_BYTES } from '../memory/ranges.ts';
import { cutFromSlab, MAX_SLAB_PIECE, slab } from '../memory/slab.ts';
import type { Span } from '../memory/span.ts';
import { Marks } from './marks.ts';
import { DEPTH, ReadableBuf } from './readable-buf.ts';

/** Up to this many bytes are cheap to move, so a buffer that holds no more needs no spare memory. */
const CHEAP_MOVE = 4096;

/**
 * The memory of a `ByteBuf`: where the indexes lie in it, how it grows, and when it is let go. In `data`:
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
  declare private size: number;
  declare protected maxSize: number;
  declare private references: number;
  /** Unpooled memory gets one with its first span. */
  declare private block: Block | undefined;
  declare private allocator: Allocator | undefined;
  declare protected marks: Marks | undefined;

  constructor() {
    super();
    this.floor = 0;
    this.ceiling = 0;
    this.limit = -1;
    this.size = 0;
    this.maxSize = DEFAULT_MAX_CAPACITY;
    this.references = 1;
    this.block = undefined;
    this.allocator = undefined;
    this.marks = undefined;
  }

  /** Where the next read starts. It can be set from 0 to `writerIndex`. */
  get readerIndex(): number {
    return this.pos - this.base;
  }

  set readerIndex(index: number) {
    this.checkOpen();
    this.stepBack(this.readerIndex - checkInteger('readerIndex', index, 0, this.writerIndex));
  }

  /**
   * Where the next write starts. It can be set to `readerIndex` or more. Moving it back and then
   * forward finds the bytes still there; moving it past all that was written adds zeros.
   */
  get writerIndex(): number {
    return this.pos - this.base + this.readableBytes;
  }

  set writerIndex(index: number) {
    this.checkChangeable();
    this.moveWriter(checkInteger('writerIndex', index, this.readerIndex), 'keep');
  }

  /** How far `writerIndex` can go before the buffer grows. */
  get capacity(): number {
    return this.size;
  }

  /** How far the buffer can grow. */
  get maxCapacity(): number {
    return this.maxSize;
  }

  /** How many bytes can be written before the buffer grows. */
  get writableBytes(): number {
    return this.capacity - this.writerIndex;
  }

  /** How many `release` calls will close the buffer. It starts at 1. */
  get refCount(): number {
    return this.references;
  }

  /** A closed buffer has no bytes and no capacity, and any use of it is `ClosedError`. */
  get closed(): boolean {
    return this.references === 0;
  }

  /** Adds one to `refCount`, for another owner who will call `release`. */
  retain(): this {
    this.checkOpen();
    this.references++;
    return this;
  }

  /** Takes one from `refCount`. At 0 it closes the buffer and returns true; below is `ClosedError`. */
  release(): boolean {
    if (this.closed) throw new ClosedError('The buffer has already been released');
    if (this.references > 1) this.references--;
    else this.close();
    return this.closed;
  }

  /**
   * Drops the memory, whatever `refCount` is, and rejects a waiting fill or drain. Can be repeated.
   * Views expire. Slices and composites live on, and keep pooled memory out until they close too.
   */
  close(): void {
    const { block } = this;
    this.references = 0;
    this.adopt(NO_BYTES, 0, 0);
    this.block = this.dataView = undefined;
    // Every later write takes its slow path.
    this.limit = -1;
    block?.release();
  }

  override within<T>(length: number, read: (body: ReadableBuf) => T): T {
    const { limit } = this;
    // Sends every write to its slow path, which refuses it.
    this.limit = -1;
    try {
      return super.within(length, read);
    } finally {
      if (!this.closed) this.limit = limit;
    }
  }

  // The steps that a composite replaces

  /** The memory between two indexes. Its bytes stay put for a caller that retains the blocks. */
  protected spans(start: number, end: number): Span[] {
    const { data, base } = this;
    return [{ data, start: base + start, end: base + end, block: (this.block ??= new Block()) }];
  }

  /** Sees to it that `size` more bytes can be claimed. No index changes. */
  protected makeRoom(size: number): void {
    this.checkChangeable();
    if (size <= this.limit - this.end) return;
    const needed = this.writerIndex + size;
    checkCapacity(needed, this.maxSize);
    const capacity =
      needed > this.size ? Math.min(nextPowerOfTwo(needed), this.maxSize) : this.size;
    if (needed > this.ceiling - this.base) this.relocate(capacity);
    this.size = capacity;
    this.dataView ??= dataViewOf(this.data);
    this.rebase(this.base);
  }

  /** `claim` for more than there is up to `limit`. */
  protected claimSlowly(size: number): number {
    this.makeRoom(size);
    this.end += size;
    return this.end - size;
  }

  /** Sets the writer index, to no less than the reader index. With `'keep'`, moving it forward finds the bytes again. */
  protected moveWriter(index: number, _cutOff: 'keep' | 'discard'): void {
    const marks = this.ownMarks();
    const known = Math.max(marks.written, this.writerIndex);
    this.claim(index - this.writerIndex);
    // Pooled memory holds a former owner's bytes wherever this buffer has not written.
    if (index > known) this.data.fill(0, this.base + known, this.end);
    marks.written = known;
  }

  /** Makes the reader index 0. */
  protected dropConsumed(): void {
    this.base = this.pos;
    this.rebase(this.pos === this.end && !this.isShared() ? this.floor : this.base);
  }

  // What the others are made of

  /** Appends `size` bytes for the caller to fill, and says where they are in `data` and `dataView`. */
  protected claim(size: number): number {
    const at = this.end;
    const end = at + size;
    if (end > this.limit || end > this.data.length) return this.claimSlowly(size);
    this.end = end;
    return at;
  }

  protected override checkOpen(): void {
    if (this.references === 0) throw closedError('buffer');
    checkReaches(this.data, Math.max(this.end, this.ceiling));
  }

  /** `within` moves the end of the readable bytes for a time, and that is where writes go. */
  protected checkChangeable(): void {
    this.checkOpen();
    if (this[DEPTH] > 0) throw new TypeError('read must not resize or compact its buffer');
  }

  protected ownMarks(): Marks {
    return (this.marks ??= new Marks());
  }

  /** Makes a new buffer hold the bytes of a range, without copying. */
  protected adopt(data: Uint8Array, start: number, end: number): void {
    this.data = data;
    this.floor = this.base = this.pos = start;
    this.ceiling = this.end = end;
    this.size = end - start;
  }

  /** Makes a new buffer share the memory of `parent` between two of its indexes. */
  protected share(parent: BufMemory, start: number, end: number): void {
    this.adopt(parent.data, parent.base + start, parent.base + end);
    this.dataView = parent.dataView;
    this.maxSize = parent.maxSize;
    this.block = parent.block ??= new Block();
    this.block.retain();
  }

  /**
   * Gives a new buffer its first memory. `@x/pool` calls this too: all memory then comes from its
   * `allocator` and goes back there, and may be more than asked for.
   */
  protected allocate(capacity: number, allocator?: Allocator): void {
    if (capacity > this.maxSize) checkCapacity(capacity, this.maxSize);
    this.allocator = allocator;
    this.takeMemory(capacity);
    this.size = Math.min(this.ceiling - this.floor, this.maxSize);
    this.pos = this.end = this.base = this.floor;
    this.limit = this.floor + this.size;
  }

  private isShared(): boolean {
    return this.block !== undefined && this.block.users > 1;
  }

  /** Moves the bytes to the start of this memory or of a new one, with `capacity` from there. */
  private relocate(capacity: number): void {
    const { data, base, block } = this;
    const length = Math.max(this.writerIndex, this.marks?.written ?? 0);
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
