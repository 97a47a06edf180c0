import type { Needle } from '@x/bytebuf';
import { needleBytes, ReadableBuf } from '@x/bytebuf/internal';
import type { Bytes } from '@x/core';
import { checkBytes, checkInteger, checkLimit, plainBytes } from '@x/core/internal';
import { findPrefix, prefixList } from '../prefixes.ts';
import { notTracking } from '../window/tracker.ts';

const NOWHERE = -1;

/**
 * Reads bytes that are all in memory, synchronously, under the names that `PeekReader` uses. It has
 * all the typed reads of a `ByteBuf` too. Its views share the memory that it was given.
 *
 * @example
 * ```ts
 * import { Cursor } from '@x/peek';
 *
 * const cursor = new Cursor(Uint8Array.of(0, 2, 104, 105));
 * console.log(cursor.readExactly(cursor.readUint16()), cursor.remaining);
 * ```
 */
export class Cursor extends ReadableBuf {
  #trackedFrom = NOWHERE;
  #afterByte = NOWHERE;

  /** Starts at the first of `bytes`, or empty. */
  constructor(bytes: Uint8Array = new Uint8Array(0)) {
    super();
    this.reset(bytes);
  }

  /** How many bytes there are in all. */
  get length(): number {
    return this.end;
  }

  /** How many bytes are left. */
  get remaining(): number {
    return this.end - this.pos;
  }

  /** How many bytes have been consumed. */
  get position(): number {
    return this.pos;
  }

  /** Starts afresh, on other `bytes` or on the same ones. Ends any tracking. */
  reset(bytes: Uint8Array = this.data): void {
    checkBytes('bytes', bytes);
    this.setWindow(plainBytes(bytes), 0, bytes.length);
    this.#trackedFrom = this.#afterByte = NOWHERE;
  }

  /** Moves back by `length` bytes, stopping at 0. Returns how far it moved. */
  rewind(length: number): number {
    const moved = Math.min(checkLimit('length', length), this.pos);
    this.pos -= moved;
    this.#afterByte = NOWHERE;
    return moved;
  }

  /** Moves to `position`, from 0 to `length`. */
  seek(position: number): void {
    this.pos = checkInteger('position', position, 0, this.end);
    this.#afterByte = NOWHERE;
  }

  /** The position of the first `needle` that starts at or after `from`, or -1. It moves nothing. */
  indexOf(needle: Needle, from: number = this.pos): number {
    this.checkOpen();
    return this.search(needleBytes('needle', needle), checkInteger('from', from));
  }

  /** The position of the last `needle` that starts at or before `from`, or -1. It moves nothing. */
  lastIndexOf(needle: Needle, from: number = this.end): number {
    this.checkOpen();
    const bytes = needleBytes('needle', needle);
    for (let at = Math.min(checkInteger('from', from), this.end - bytes.length); at >= 0; at--) {
      let matched = 0;
      while (matched < bytes.length && this.data[at + matched] === bytes[matched]) matched++;
      if (matched === bytes.length) return at;
    }
    return NOWHERE;
  }

  /** A view of the next `length` bytes, unconsumed: fewer only at the end. */
  peek(length: number): Bytes {
    const size = Math.min(checkLimit('length', length), this.remaining);
    return this.data.subarray(this.pos, this.pos + size) as Bytes;
  }

  /** Consumes what `peek` would give. */
  next(length: number): Bytes {
    const bytes = this.peek(length);
    this.pos += bytes.length;
    return bytes;
  }

  /** Whether `prefix` comes next. Consumes nothing. */
  startsWith(prefix: Needle): boolean {
    return this.matchPrefix([needleBytes('prefix', prefix)]) === 0;
  }

  /** The index of the first of `prefixes` that comes next, or -1. Consumes nothing. */
  matchPrefix(prefixes: readonly Needle[]): number {
    return findPrefix(this.peek(Infinity), prefixList(prefixes), true) ?? -1;
  }

  /** This cursor, if `length` bytes are left. Otherwise `UnexpectedEndError`. */
  require(length: number): ReadableBuf {
    checkInteger('length', length);
    this.checkReadable(length);
    return this;
  }

  /** Reads `length` bytes as a view, or throws `UnexpectedEndError`. `readBytes` gives a copy. */
  readExactly(length: number): Bytes {
    return this.readView(length);
  }

  /** `readExactly` into all of `target`, which is not touched unless the read succeeds. */
  readExactlyInto(target: Uint8Array): void {
    checkBytes('target', target);
    this.require(target.length).readInto(target);
  }

  /** Reads a byte, or gives `null` at the end. */
  readByte(): number | null {
    if (this.pos === this.end) return null;
    const byte = this.readUint8();
    this.#afterByte = this.pos;
    return byte;
  }

  /** Takes back a `readByte`. False if that was not the last thing consumed. */
  unreadByte(): boolean {
    return this.pos === this.#afterByte && this.rewind(1) === 1;
  }

  /** Starts, or starts again, to record the bytes that are consumed. */
  track(): void {
    this.#trackedFrom = this.pos;
  }

  /** Ends the recording, and gives a view from where `track` was called up to here. */
  stopTrack(): Bytes {
    const from = this.#trackedFrom;
    if (from === NOWHERE) throw notTracking();
    this.#trackedFrom = NOWHERE;
    return this.data.subarray(from, this.pos) as Bytes;
  }
}
