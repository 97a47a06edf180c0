import type { Bytes } from '@x/core';
import { unexpectedEnd } from '@x/core/internal';
import { checkReaches, NO_BYTES, viewRange } from '../codec/ranges.ts';
import { indexOfBytes } from '../codec/search.ts';

/**
 * A position in a range of an array, and the few steps that all reads are made of. A subclass whose
 * bytes are not all in one array overrides those steps.
 *
 * The fields are not `#private`, which is up to three times slower in a tight loop.
 */
export abstract class ByteWindow {
  /** Changed only by `setWindow`. It may be a `Buffer`. */
  declare protected data: Uint8Array;
  /** Where in `data` the next read starts. */
  declare protected pos: number;
  /** Where in `data` the readable bytes end. */
  declare protected end: number;
  /** Where in `data` index 0 is, or would be: `pos - base` is the offset that errors report. */
  declare protected base: number;
  /** A view of all of `data`, if one was worth making. Wide numbers are slower without. */
  declare protected dataView: DataView | undefined;

  constructor() {
    this.data = NO_BYTES;
    this.pos = 0;
    this.end = 0;
    this.base = 0;
    this.dataView = undefined;
  }

  /** How many bytes are left to read. */
  get readableBytes(): number {
    return this.end - this.pos;
  }

  /** Points the window at other bytes. `base` is left as it is. */
  protected setWindow(data: Uint8Array, pos: number, end: number): void {
    if (data !== this.data) this.dataView = undefined;
    this.data = data;
    this.pos = pos;
    this.end = end;
  }

  /** Throws if the bytes are gone for good. Called when a read finds too few, or may ask for none. */
  protected checkOpen(): void {
    checkReaches(this.data, this.end);
  }

  /** Throws unless `size` bytes are left to read. */
  protected checkReadable(size: number): void {
    this.checkOpen();
    if (size > this.readableBytes) throw unexpectedEnd('The read', size, this.readableBytes);
  }

  /** Consumes `size` bytes and says where they are in `data`, which it may have changed. */
  protected take(size: number): number {
    const at = this.pos;
    const next = at + size;
    if (next > this.end || next > this.data.length) return this.takeSlowly(size);
    this.pos = next;
    return at;
  }

  /** `take` for more than the window has. */
  protected takeSlowly(size: number): number {
    this.checkReadable(size);
    return this.pos;
  }

  /** Moves the position, forwards or back, over bytes that are known to be there. */
  protected advance(count: number): void {
    this.pos += count;
  }

  /** The next `size` bytes, which are known to be there, without consuming them. */
  protected lookAhead(size: number): Bytes {
    return viewRange(this.data, this.pos, this.pos + size);
  }

  /** The index of the first `needle` at or after the index `from`, or -1. */
  protected search(needle: Uint8Array, from: number): number {
    const at = indexOfBytes(this.data, needle, this.base + from, this.end);
    return at < 0 ? -1 : at - this.base;
  }
}
