import { checkInteger } from '@x/core/internal';
import { checkCount } from '../arguments.ts';
import { checkCapacity } from '../memory/capacity.ts';
import { BufMemory } from './buf-memory.ts';

/** The two indexes, their marks and the capacity. */
export abstract class BufIndexes extends BufMemory {
  /** Where the next read starts. It can be set from 0 to `writerIndex`. */
  get readerIndex(): number {
    return this.pos - this.base;
  }

  set readerIndex(index: number) {
    this.checkOpen();
    this.advance(checkInteger('readerIndex', index, 0, this.written()) - this.readerIndex);
  }

  /**
   * Where the next write starts. It can be set to `readerIndex` or more. Moving it back and then
   * forward finds the bytes still there; moving it past all that was written adds zeros.
   */
  get writerIndex(): number {
    return this.written();
  }

  set writerIndex(index: number) {
    this.checkOpen();
    this.moveWriter(checkInteger('writerIndex', index, this.readerIndex));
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
    return this.capacity - this.written();
  }

  /** Remembers `readerIndex`. The mark starts at 0. */
  markReaderIndex(): this {
    this.checkOpen();
    this.ownMarks().reader = this.readerIndex;
    return this;
  }

  /** Returns to the marked `readerIndex`. `RangeError` if that is now past `writerIndex`. */
  resetReaderIndex(): this {
    this.readerIndex = this.ownMarks().reader;
    return this;
  }

  /** Remembers `writerIndex`. The mark starts at 0. */
  markWriterIndex(): this {
    this.checkOpen();
    this.ownMarks().writer = this.written();
    return this;
  }

  /** Returns to the marked `writerIndex`. `RangeError` if that is now before `readerIndex`. */
  resetWriterIndex(): this {
    this.writerIndex = this.ownMarks().writer;
    return this;
  }

  /** Sets both indexes and their marks to 0. The memory is kept, and later writes reuse it. */
  clear(): this {
    this.readerIndex = 0;
    this.cutAt(0);
    this.dropConsumed();
    this.marks?.clear();
    return this;
  }

  /** Keeps the first `length` readable bytes and drops the rest. */
  truncate(length: number): this {
    this.checkOpen();
    this.cutAt(this.readerIndex + checkInteger('length', length, 0, this.readableBytes));
    return this;
  }

  /**
   * Drops the bytes that have been read, to make their room writable. Both indexes and their marks
   * go down by that many, and a mark among the dropped bytes becomes 0.
   */
  compact(): this {
    this.checkOpen();
    const count = this.readerIndex;
    if (count > 0) {
      this.marks?.shift(count);
      this.dropConsumed();
    }
    return this;
  }

  /**
   * Makes room for `length` more bytes, growing to the next power of two. No index changes. Writing
   * that many then moves no memory, so a view taken after this call outlasts those writes.
   */
  grow(length: number): this {
    checkCount('length', length);
    this.makeRoom(length);
    return this;
  }

  /**
   * Makes room for `length` more bytes: by `compact` if that is enough, or else as `grow` does. It
   * does both if only that keeps within `maxCapacity`.
   */
  ensureCapacity(length: number): this {
    checkCount('length', length);
    this.checkOpen();
    if (length > this.writableBytes) {
      const needed = this.readableBytes + length;
      checkCapacity(needed, this.maxSize);
      if (needed <= this.capacity || this.written() + length > this.maxSize) this.compact();
    }
    return this.grow(length);
  }

  override readCodePoint(): number {
    const start = this.readerIndex;
    const codePoint = super.readCodePoint();
    const marks = this.ownMarks();
    marks.runeStart = start;
    marks.runeEnd = this.readerIndex;
    return codePoint;
  }

  /** Steps back one byte. Returns false if `readerIndex` is 0. */
  unreadByte(): boolean {
    this.checkOpen();
    if (this.readerIndex === 0) return false;
    this.advance(-1);
    return true;
  }

  /** Steps back over the code point just read. Returns false if the last read was of anything else. */
  unreadCodePoint(): boolean {
    this.checkOpen();
    const { marks } = this;
    if (marks?.runeEnd !== this.readerIndex) return false;
    this.advance(marks.runeStart - marks.runeEnd);
    marks.runeEnd = -1;
    return true;
  }
}
