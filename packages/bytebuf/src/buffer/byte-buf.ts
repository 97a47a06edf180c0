/// <reference lib="esnext.disposable" preserve="true" />
import type { Bytes, Sink, Source, WaitOptions } from '@x/core';
import {
  badNumber,
  type BufferChunks,
  checkBytes,
  checkInteger,
  wrongType,
} from '@x/core/internal';
import { SHORT_TEXT, storeText, utf8Length } from '../codec/encode-text.ts';
import { encodingNamed, type TextEncoding } from '../codec/encodings.ts';
import {
  checkBig,
  checkFloat32,
  checkInt,
  checkNumber,
  checkSafe,
  checkUint,
  exactAt,
  notInt,
  notNumber,
  notUint,
} from '../codec/fit.ts';
import { hexDump, hexOf } from '../codec/hex-dump.ts';
import {
  type LengthPrefix,
  type LengthPrefixOptions,
  PrefixFormat,
  prefixSize,
  storePrefix,
} from '../codec/length-prefix.ts';
import {
  bitsOfBig,
  bitsOfFloat32,
  bitsOfFloat64,
  load32,
  load32LE,
  load64,
  load64LE,
  loadFloat64,
  loadInt32,
  loadInt32LE,
  loadUint16,
  loadUint16LE,
  loadUint24,
  loadUint24LE,
  toInt64,
  toUint64,
} from '../codec/load.ts';
import { storeSmallVarint, storeVarint, varintSize } from '../codec/varint.ts';
import { type ByteBufOptions, checkCapacity, maxCapacityOf } from '../memory/capacity.ts';
import { dataViewIfWorthIt, viewRange } from '../memory/ranges.ts';
import { slab } from '../memory/slab.ts';
import { joinSpans, overwriteSpans } from '../memory/span.ts';
import { BufChunks } from '../streams/buf-chunks.ts';
import { BufTransfers, type FillOptions } from '../streams/buf-transfers.ts';
import { chunksOf } from '../streams/fill-and-drain.ts';
import { unexpectedEnd } from '../unexpected-end.ts';
import { checkCount, checkText, type Needle, needleBytes } from './arguments.ts';
import { BufMemory } from './buf-memory.ts';

// Names for boolean arguments.
const SIGNED = true;
const UNSIGNED = false;
const LITTLE_ENDIAN = true;
const BIG_ENDIAN = false;

const DEFAULT_CAPACITY = 64;
/** How many bytes `console.log` shows. */
const SHOWN_BYTES = 32;
/** The method that `toReader` looks for on a source. */
const CHUNKS: unique symbol = /* @__PURE__ */ Symbol.for('@x/core.bufferChunks');
const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/**
 * A growable buffer with a reader index and a writer index. Numbers are big-endian unless the name
 * ends in `LE`, writes chain, and a call that throws changes nothing.
 *
 *     0 <= readerIndex <= writerIndex <= capacity <= maxCapacity
 *
 * Its protected members are no part of the API.
 *
 * @example
 * ```ts
 * import { ByteBuf } from '@x/bytebuf';
 *
 * const buf = new ByteBuf().writeUint16(513).writeCString('héllo');
 * console.log(buf.readUint16(), buf.readCString(), buf.readableBytes); // 513 héllo 0
 * ```
 */
export class ByteBuf extends BufMemory implements Disposable {
  /**
   * @internal One buffer that never dies keeps the engine from discarding the class's shape, and with
   * that all code optimised for it, at each full collection that finds no other.
   */
  static readonly keptAlive: ByteBuf = /* @__PURE__ */ new ByteBuf(0);

  declare private transfers: BufTransfers | undefined;

  /** An empty buffer with room for `capacity` bytes, by default 64. */
  constructor(capacity?: number, options?: ByteBufOptions);
  constructor(options: ByteBufOptions);
  constructor(first?: number | ByteBufOptions, options?: ByteBufOptions) {
    super();
    this.transfers = undefined;
    // Apart, so that `wrap` is small enough to be inlined.
    if (first !== 0 || options !== undefined) this.allocateAsAsked(first, options);
  }

  /**
   * A buffer whose readable bytes are `bytes` themselves, uncopied. Writes that fit, as after
   * `clear`, go into that array; once the buffer must grow, it moves to memory of its own.
   */
  static wrap(bytes: Uint8Array | ArrayBuffer, options?: ByteBufOptions): ByteBuf {
    const data = bytes instanceof Uint8Array ? bytes : asBytes(bytes);
    const { length } = data;
    const buf = new ByteBuf(0, options);
    if (length > buf.maxSize) checkCapacity(length, buf.maxSize);
    buf.adopt(data, 0, length);
    buf.dataView = dataViewIfWorthIt(data);
    return buf;
  }

  /** A buffer that holds a copy of `bytes`. Text is encoded as UTF-8. */
  static from(bytes: Uint8Array | ArrayBuffer | string, options?: ByteBufOptions): ByteBuf {
    if (typeof bytes === 'string') return new ByteBuf(0, options).writeString(bytes);
    const data = asBytes(bytes);
    return new ByteBuf(data.length, options).writeBytes(data);
  }

  override close(): void {
    super.close();
    this.transfers?.close();
  }

  /** The same as `close`. */
  [Symbol.dispose](): void {
    this.close();
  }

  // Indexes and capacity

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
    this.ownMarks().writer = this.writerIndex;
    return this;
  }

  /** Returns to the marked `writerIndex`. `RangeError` if that is now before `readerIndex`. */
  resetWriterIndex(): this {
    this.writerIndex = this.ownMarks().writer;
    return this;
  }

  /** Sets both indexes and their marks to 0. The memory is kept, and later writes reuse it. */
  clear(): this {
    this.checkChangeable();
    this.readerIndex = 0;
    this.moveWriter(0, 'discard');
    this.dropConsumed();
    this.marks?.clear();
    return this;
  }

  /** Keeps the first `length` readable bytes and drops the rest. */
  truncate(length: number): this {
    this.checkChangeable();
    this.moveWriter(
      this.readerIndex + checkInteger('length', length, 0, this.readableBytes),
      'discard',
    );
    return this;
  }

  /**
   * Drops the bytes that have been read, to make their room writable. Both indexes and their marks
   * go down by that many, and a mark among the dropped bytes becomes 0.
   */
  compact(): this {
    this.checkChangeable();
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
      if (needed <= this.capacity || this.writerIndex + length > this.maxSize) this.compact();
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
    this.stepBack(1);
    return true;
  }

  /** Steps back over the code point just read. Returns false if the last read was of anything else. */
  unreadCodePoint(): boolean {
    this.checkOpen();
    const { marks } = this;
    if (marks?.runeEnd !== this.readerIndex) return false;
    this.stepBack(marks.runeEnd - marks.runeStart);
    marks.runeEnd = -1;
    return true;
  }

  // Reads of numbers at an index. Past `writerIndex` is `UnexpectedEndError`.

  /** `readUint8` at `index`. No index moves. */
  getUint8(index: number): number {
    const at = this.locateChecked(index, 1);
    return this.data[at]!;
  }

  /** `readInt8` at `index`. No index moves. */
  getInt8(index: number): number {
    const at = this.locateChecked(index, 1);
    return (this.data[at]! << 24) >> 24;
  }

  /** `readUint16` at `index`. No index moves. */
  getUint16(index: number): number {
    const at = this.locateChecked(index, 2);
    return loadUint16(this.data, at);
  }

  /** `readUint16LE` at `index`. No index moves. */
  getUint16LE(index: number): number {
    const at = this.locateChecked(index, 2);
    return loadUint16LE(this.data, at);
  }

  /** `readInt16` at `index`. No index moves. */
  getInt16(index: number): number {
    const at = this.locateChecked(index, 2);
    return (loadUint16(this.data, at) << 16) >> 16;
  }

  /** `readInt16LE` at `index`. No index moves. */
  getInt16LE(index: number): number {
    const at = this.locateChecked(index, 2);
    return (loadUint16LE(this.data, at) << 16) >> 16;
  }

  /** `readUint24` at `index`. No index moves. */
  getUint24(index: number): number {
    const at = this.locateChecked(index, 3);
    return loadUint24(this.data, at);
  }

  /** `readUint24LE` at `index`. No index moves. */
  getUint24LE(index: number): number {
    const at = this.locateChecked(index, 3);
    return loadUint24LE(this.data, at);
  }

  /** `readInt24` at `index`. No index moves. */
  getInt24(index: number): number {
    const at = this.locateChecked(index, 3);
    return (loadUint24(this.data, at) << 8) >> 8;
  }

  /** `readInt24LE` at `index`. No index moves. */
  getInt24LE(index: number): number {
    const at = this.locateChecked(index, 3);
    return (loadUint24LE(this.data, at) << 8) >> 8;
  }

  /** `readUint32` at `index`. No index moves. */
  getUint32(index: number): number {
    const at = this.locateChecked(index, 4);
    return loadInt32(this.data, at) >>> 0;
  }

  /** `readUint32LE` at `index`. No index moves. */
  getUint32LE(index: number): number {
    const at = this.locateChecked(index, 4);
    return loadInt32LE(this.data, at) >>> 0;
  }

  /** `readInt32` at `index`. No index moves. */
  getInt32(index: number): number {
    const at = this.locateChecked(index, 4);
    return loadInt32(this.data, at);
  }

  /** `readInt32LE` at `index`. No index moves. */
  getInt32LE(index: number): number {
    const at = this.locateChecked(index, 4);
    return loadInt32LE(this.data, at);
  }

  /** `readUint64` at `index`. No index moves. */
  getUint64(index: number): number {
    const at = this.locateChecked(index, 8);
    return exactAt(index, toUint64(load64(this.data, at)));
  }

  /** `readUint64LE` at `index`. No index moves. */
  getUint64LE(index: number): number {
    const at = this.locateChecked(index, 8);
    return exactAt(index, toUint64(load64LE(this.data, at)));
  }

  /** `readInt64` at `index`. No index moves. */
  getInt64(index: number): number {
    const at = this.locateChecked(index, 8);
    return exactAt(index, toInt64(load64(this.data, at)));
  }

  /** `readInt64LE` at `index`. No index moves. */
  getInt64LE(index: number): number {
    const at = this.locateChecked(index, 8);
    return exactAt(index, toInt64(load64LE(this.data, at)));
  }

  /** `readBigUint64` at `index`. No index moves. */
  getBigUint64(index: number): bigint {
    const at = this.locateChecked(index, 8);
    return load64(this.data, at).getBigUint64(0);
  }

  /** `readBigUint64LE` at `index`. No index moves. */
  getBigUint64LE(index: number): bigint {
    const at = this.locateChecked(index, 8);
    return load64LE(this.data, at).getBigUint64(0);
  }

  /** `readBigInt64` at `index`. No index moves. */
  getBigInt64(index: number): bigint {
    const at = this.locateChecked(index, 8);
    return load64(this.data, at).getBigInt64(0);
  }

  /** `readBigInt64LE` at `index`. No index moves. */
  getBigInt64LE(index: number): bigint {
    const at = this.locateChecked(index, 8);
    return load64LE(this.data, at).getBigInt64(0);
  }

  /** `readFloat32` at `index`. No index moves. */
  getFloat32(index: number): number {
    const at = this.locateChecked(index, 4);
    return load32(this.data, at).getFloat32(0);
  }

  /** `readFloat32LE` at `index`. No index moves. */
  getFloat32LE(index: number): number {
    const at = this.locateChecked(index, 4);
    return load32LE(this.data, at).getFloat32(0);
  }

  /** `readFloat64` at `index`. No index moves. */
  getFloat64(index: number): number {
    const at = this.locateChecked(index, 8);
    return loadFloat64(this.data, at, BIG_ENDIAN);
  }

  /** `readFloat64LE` at `index`. No index moves. */
  getFloat64LE(index: number): number {
    const at = this.locateChecked(index, 8);
    return loadFloat64(this.data, at, LITTLE_ENDIAN);
  }

  // Writes of numbers. A value that does not fit its type is `RangeError`. Each check is spelled
  // out, not called: an engine inlines only so much into a caller's loop, and a record's worth of
  // these methods just fits.

  /** Writes an unsigned 8-bit integer. */
  writeUint8(value: number): this {
    if (typeof value !== 'number' || (value & 0xff) !== value) throw notUint(value, 8);
    const at = this.claim(1);
    this.dataView!.setUint8(at, value);
    return this;
  }

  /** Writes a signed 8-bit integer. */
  writeInt8(value: number): this {
    if (typeof value !== 'number' || (value << 24) >> 24 !== value) throw notInt(value, 8);
    const at = this.claim(1);
    this.dataView!.setInt8(at, value);
    return this;
  }

  /** Writes an unsigned 16-bit big-endian integer. */
  writeUint16(value: number): this {
    if (typeof value !== 'number' || (value & 0xffff) !== value) throw notUint(value, 16);
    const at = this.claim(2);
    this.dataView!.setUint16(at, value);
    return this;
  }

  /** Writes an unsigned 16-bit little-endian integer. */
  writeUint16LE(value: number): this {
    if (typeof value !== 'number' || (value & 0xffff) !== value) throw notUint(value, 16);
    const at = this.claim(2);
    this.dataView!.setUint16(at, value, true);
    return this;
  }

  /** Writes a signed 16-bit big-endian integer. */
  writeInt16(value: number): this {
    if (typeof value !== 'number' || (value << 16) >> 16 !== value) throw notInt(value, 16);
    const at = this.claim(2);
    this.dataView!.setInt16(at, value);
    return this;
  }

  /** Writes a signed 16-bit little-endian integer. */
  writeInt16LE(value: number): this {
    if (typeof value !== 'number' || (value << 16) >> 16 !== value) throw notInt(value, 16);
    const at = this.claim(2);
    this.dataView!.setInt16(at, value, true);
    return this;
  }

  /** Writes an unsigned 24-bit big-endian integer. */
  writeUint24(value: number): this {
    return this.put24(checkUint(value, 24), BIG_ENDIAN);
  }

  /** Writes an unsigned 24-bit little-endian integer. */
  writeUint24LE(value: number): this {
    return this.put24(checkUint(value, 24), LITTLE_ENDIAN);
  }

  /** Writes a signed 24-bit big-endian integer. */
  writeInt24(value: number): this {
    return this.put24(checkInt(value, 24), BIG_ENDIAN);
  }

  /** Writes a signed 24-bit little-endian integer. */
  writeInt24LE(value: number): this {
    return this.put24(checkInt(value, 24), LITTLE_ENDIAN);
  }

  /** Writes an unsigned 32-bit big-endian integer. */
  writeUint32(value: number): this {
    if (typeof value !== 'number' || value >>> 0 !== value) throw notUint(value, 32);
    const at = this.claim(4);
    this.dataView!.setUint32(at, value);
    return this;
  }

  /** Writes an unsigned 32-bit little-endian integer. */
  writeUint32LE(value: number): this {
    if (typeof value !== 'number' || value >>> 0 !== value) throw notUint(value, 32);
    const at = this.claim(4);
    this.dataView!.setUint32(at, value, true);
    return this;
  }

  /** Writes a signed 32-bit big-endian integer. */
  writeInt32(value: number): this {
    if (typeof value !== 'number' || (value | 0) !== value) throw notInt(value, 32);
    const at = this.claim(4);
    this.dataView!.setInt32(at, value);
    return this;
  }

  /** Writes a signed 32-bit little-endian integer. */
  writeInt32LE(value: number): this {
    if (typeof value !== 'number' || (value | 0) !== value) throw notInt(value, 32);
    const at = this.claim(4);
    this.dataView!.setInt32(at, value, true);
    return this;
  }

  /** Writes a safe integer as an unsigned 64-bit big-endian integer. */
  writeUint64(value: number): this {
    return this.put64(checkSafe(value, UNSIGNED), BIG_ENDIAN);
  }

  /** Writes a safe integer as an unsigned 64-bit little-endian integer. */
  writeUint64LE(value: number): this {
    return this.put64(checkSafe(value, UNSIGNED), LITTLE_ENDIAN);
  }

  /** Writes a safe integer as a signed 64-bit big-endian integer. */
  writeInt64(value: number): this {
    return this.put64(checkSafe(value, SIGNED), BIG_ENDIAN);
  }

  /** Writes a safe integer as a signed 64-bit little-endian integer. */
  writeInt64LE(value: number): this {
    return this.put64(checkSafe(value, SIGNED), LITTLE_ENDIAN);
  }

  /** Writes a bigint as an unsigned 64-bit big-endian integer. */
  writeBigUint64(value: bigint): this {
    checkBig(value, UNSIGNED);
    const at = this.claim(8);
    this.dataView!.setBigUint64(at, value);
    return this;
  }

  /** Writes a bigint as an unsigned 64-bit little-endian integer. */
  writeBigUint64LE(value: bigint): this {
    checkBig(value, UNSIGNED);
    const at = this.claim(8);
    this.dataView!.setBigUint64(at, value, true);
    return this;
  }

  /** Writes a bigint as a signed 64-bit big-endian integer. */
  writeBigInt64(value: bigint): this {
    checkBig(value, SIGNED);
    const at = this.claim(8);
    this.dataView!.setBigInt64(at, value);
    return this;
  }

  /** Writes a bigint as a signed 64-bit little-endian integer. */
  writeBigInt64LE(value: bigint): this {
    checkBig(value, SIGNED);
    const at = this.claim(8);
    this.dataView!.setBigInt64(at, value, true);
    return this;
  }

  /** Writes the nearest 32-bit big-endian float. `RangeError` if `value` is too large for one. */
  writeFloat32(value: number): this {
    checkFloat32(value);
    const at = this.claim(4);
    this.dataView!.setFloat32(at, value);
    return this;
  }

  /** Writes the nearest 32-bit little-endian float. `RangeError` if `value` is too large for one. */
  writeFloat32LE(value: number): this {
    checkFloat32(value);
    const at = this.claim(4);
    this.dataView!.setFloat32(at, value, true);
    return this;
  }

  /** Writes a 64-bit big-endian float. */
  writeFloat64(value: number): this {
    if (typeof value !== 'number') throw notNumber(value);
    const at = this.claim(8);
    this.dataView!.setFloat64(at, value);
    return this;
  }

  /** Writes a 64-bit little-endian float. */
  writeFloat64LE(value: number): this {
    if (typeof value !== 'number') throw notNumber(value);
    const at = this.claim(8);
    this.dataView!.setFloat64(at, value, true);
    return this;
  }

  /** Writes a safe integer of 0 or more as a varint: protobuf's `uint32` and `uint64`. */
  writeVarUint(value: number): this {
    const small = typeof value === 'number' && (value & 0x7fff_ffff) === value;
    if (!small || this.end + 5 > this.limit || this.limit > this.data.length)
      return this.putVarint(value);
    this.end = storeSmallVarint(this.data, this.end, value);
    return this;
  }

  /** Writes a safe integer as a zigzag varint: protobuf's `sint32` and `sint64`. */
  writeVarInt(value: number): this {
    // Zigzag doubles the value, which past here is no longer exact.
    if (Math.abs(checkSafe(value, SIGNED)) >= 2 ** 52) return this.writeBigVarInt(BigInt(value));
    return this.writeVarUint(value < 0 ? -2 * value - 1 : 2 * value);
  }

  /** Writes a bigint as a varint. For protobuf's `int64`, pass `BigInt.asUintN(64, value)`. */
  writeBigVarUint(value: bigint): this {
    const high = Number(checkBig(value, UNSIGNED) >> 28n);
    if (high === 0) return this.writeVarUint(Number(value));
    const low = Number(value & 0xfff_ffffn);
    const at = this.claim(4 + varintSize(high));
    // The extra bit makes the low part take four bytes that all say "more follow".
    storeVarint(this.data, at, low | 0x1000_0000);
    storeVarint(this.data, at + 4, high);
    return this;
  }

  /** Writes a bigint as a zigzag varint. */
  writeBigVarInt(value: bigint): this {
    return this.writeBigVarUint((checkBig(value, SIGNED) << 1n) ^ (value >> 63n));
  }

  // Writes over bytes that are already there

  /** Replaces the bytes at `index`. `RangeError` if they would reach past `writerIndex`. */
  setBytes(index: number, bytes: Uint8Array): this {
    checkBytes('bytes', bytes);
    this.checkReplaceable(index, bytes.length);
    overwriteSpans(this.spans(index, index + bytes.length), bytes);
    return this;
  }

  /** `writeUint8` over the bytes at `index`, as `setBytes` does. */
  setUint8(index: number, value: number): this {
    return this.overwriteInteger(index, 1, checkUint(value, 8), BIG_ENDIAN);
  }

  /** `writeInt8` over the bytes at `index`, as `setBytes` does. */
  setInt8(index: number, value: number): this {
    return this.overwriteInteger(index, 1, checkInt(value, 8), BIG_ENDIAN);
  }

  /** `writeUint16` over the bytes at `index`, as `setBytes` does. */
  setUint16(index: number, value: number): this {
    return this.overwriteInteger(index, 2, checkUint(value, 16), BIG_ENDIAN);
  }

  /** `writeUint16LE` over the bytes at `index`, as `setBytes` does. */
  setUint16LE(index: number, value: number): this {
    return this.overwriteInteger(index, 2, checkUint(value, 16), LITTLE_ENDIAN);
  }

  /** `writeInt16` over the bytes at `index`, as `setBytes` does. */
  setInt16(index: number, value: number): this {
    return this.overwriteInteger(index, 2, checkInt(value, 16), BIG_ENDIAN);
  }

  /** `writeInt16LE` over the bytes at `index`, as `setBytes` does. */
  setInt16LE(index: number, value: number): this {
    return this.overwriteInteger(index, 2, checkInt(value, 16), LITTLE_ENDIAN);
  }

  /** `writeUint24` over the bytes at `index`, as `setBytes` does. */
  setUint24(index: number, value: number): this {
    return this.overwriteInteger(index, 3, checkUint(value, 24), BIG_ENDIAN);
  }

  /** `writeUint24LE` over the bytes at `index`, as `setBytes` does. */
  setUint24LE(index: number, value: number): this {
    return this.overwriteInteger(index, 3, checkUint(value, 24), LITTLE_ENDIAN);
  }

  /** `writeInt24` over the bytes at `index`, as `setBytes` does. */
  setInt24(index: number, value: number): this {
    return this.overwriteInteger(index, 3, checkInt(value, 24), BIG_ENDIAN);
  }

  /** `writeInt24LE` over the bytes at `index`, as `setBytes` does. */
  setInt24LE(index: number, value: number): this {
    return this.overwriteInteger(index, 3, checkInt(value, 24), LITTLE_ENDIAN);
  }

  /** `writeUint32` over the bytes at `index`, as `setBytes` does. */
  setUint32(index: number, value: number): this {
    return this.overwriteInteger(index, 4, checkUint(value, 32), BIG_ENDIAN);
  }

  /** `writeUint32LE` over the bytes at `index`, as `setBytes` does. */
  setUint32LE(index: number, value: number): this {
    return this.overwriteInteger(index, 4, checkUint(value, 32), LITTLE_ENDIAN);
  }

  /** `writeInt32` over the bytes at `index`, as `setBytes` does. */
  setInt32(index: number, value: number): this {
    return this.overwriteInteger(index, 4, checkInt(value, 32), BIG_ENDIAN);
  }

  /** `writeInt32LE` over the bytes at `index`, as `setBytes` does. */
  setInt32LE(index: number, value: number): this {
    return this.overwriteInteger(index, 4, checkInt(value, 32), LITTLE_ENDIAN);
  }

  /** `writeUint64` over the bytes at `index`, as `setBytes` does. */
  setUint64(index: number, value: number): this {
    return this.overwrite64(index, bitsOfBig(BigInt(checkSafe(value, UNSIGNED))), BIG_ENDIAN);
  }

  /** `writeUint64LE` over the bytes at `index`, as `setBytes` does. */
  setUint64LE(index: number, value: number): this {
    return this.overwrite64(index, bitsOfBig(BigInt(checkSafe(value, UNSIGNED))), LITTLE_ENDIAN);
  }

  /** `writeInt64` over the bytes at `index`, as `setBytes` does. */
  setInt64(index: number, value: number): this {
    return this.overwrite64(index, bitsOfBig(BigInt(checkSafe(value, SIGNED))), BIG_ENDIAN);
  }

  /** `writeInt64LE` over the bytes at `index`, as `setBytes` does. */
  setInt64LE(index: number, value: number): this {
    return this.overwrite64(index, bitsOfBig(BigInt(checkSafe(value, SIGNED))), LITTLE_ENDIAN);
  }

  /** `writeBigUint64` over the bytes at `index`, as `setBytes` does. */
  setBigUint64(index: number, value: bigint): this {
    return this.overwrite64(index, bitsOfBig(checkBig(value, UNSIGNED)), BIG_ENDIAN);
  }

  /** `writeBigUint64LE` over the bytes at `index`, as `setBytes` does. */
  setBigUint64LE(index: number, value: bigint): this {
    return this.overwrite64(index, bitsOfBig(checkBig(value, UNSIGNED)), LITTLE_ENDIAN);
  }

  /** `writeBigInt64` over the bytes at `index`, as `setBytes` does. */
  setBigInt64(index: number, value: bigint): this {
    return this.overwrite64(index, bitsOfBig(checkBig(value, SIGNED)), BIG_ENDIAN);
  }

  /** `writeBigInt64LE` over the bytes at `index`, as `setBytes` does. */
  setBigInt64LE(index: number, value: bigint): this {
    return this.overwrite64(index, bitsOfBig(checkBig(value, SIGNED)), LITTLE_ENDIAN);
  }

  /** `writeFloat32` over the bytes at `index`, as `setBytes` does. */
  setFloat32(index: number, value: number): this {
    return this.overwriteInteger(index, 4, bitsOfFloat32(checkFloat32(value)), BIG_ENDIAN);
  }

  /** `writeFloat32LE` over the bytes at `index`, as `setBytes` does. */
  setFloat32LE(index: number, value: number): this {
    return this.overwriteInteger(index, 4, bitsOfFloat32(checkFloat32(value)), LITTLE_ENDIAN);
  }

  /** `writeFloat64` over the bytes at `index`, as `setBytes` does. */
  setFloat64(index: number, value: number): this {
    return this.overwrite64(index, bitsOfFloat64(checkNumber(value)), BIG_ENDIAN);
  }

  /** `writeFloat64LE` over the bytes at `index`, as `setBytes` does. */
  setFloat64LE(index: number, value: number): this {
    return this.overwrite64(index, bitsOfFloat64(checkNumber(value)), LITTLE_ENDIAN);
  }

  // Writes of bytes and text

  /** Writes a copy of `bytes`. */
  writeBytes(bytes: Uint8Array): this {
    checkBytes('bytes', bytes);
    // Making room can move or release the very memory that a view of this buffer shows.
    const atRisk = bytes.length > this.limit - this.end && bytes.buffer === this.data.buffer;
    const source = atRisk ? new Uint8Array(bytes) : bytes;
    const at = this.claim(source.length);
    this.data.set(source, at);
    return this;
  }

  /** Writes `length` zero bytes, as padding or to hold a place. */
  writeZeros(length: number): this {
    checkCount('length', length);
    const at = this.claim(length);
    this.data.fill(0, at, at + length);
    return this;
  }

  /**
   * Writes `text` and nothing else. In UTF-8, the default, a lone surrogate becomes U+FFFD; text that another
   * encoding cannot hold is `RangeError`.
   */
  writeString(text: string, encoding?: TextEncoding): this {
    if (encoding === undefined && this.putShortAscii(text, 0)) return this;
    return this.putText(text, encoding);
  }

  /** Writes `text` and a zero byte, or two in UTF-16. `RangeError` if `text` holds one itself. */
  writeCString(text: string, encoding: TextEncoding = 'utf8'): this {
    checkText(text);
    const { unitSize, toByteString } = encodingNamed(encoding);
    const stored = toByteString?.(text) ?? text;
    const index = (unitSize === 1 ? stored : text).indexOf('\0');
    if (index >= 0) throw new RangeError(`text has a NUL at index ${index}, which would end it`);
    return this.writeString(stored + '\0'.repeat(unitSize), toByteString ? 'latin1' : 'utf8');
  }

  /** Writes the length of `text` in bytes, then `text`. `RangeError` if `prefix` cannot hold it. */
  writePrefixedString(prefix: LengthPrefix, text: string, encoding?: TextEncoding): this {
    const oneByte = prefix === 'uint8' || prefix === 'varint';
    if (oneByte && encoding === undefined && this.putShortAscii(text, 1)) return this;
    return this.putPrefixedText(prefix, text, encoding);
  }

  /** Writes one code point as UTF-8. A surrogate is `RangeError`. */
  writeCodePoint(codePoint: number): this {
    if (checkInteger('codePoint', codePoint, 0, 0x10_ffff) < 0x80)
      return this.writeUint8(codePoint);
    if (codePoint >= 0xd800 && codePoint <= 0xdfff) {
      throw badNumber('codePoint', 'outside the surrogates', codePoint);
    }
    return this.writeString(String.fromCodePoint(codePoint));
  }

  /**
   * Writes whatever `writePayload` writes, with its length in front. Calls can nest. If it throws,
   * or `prefix` cannot hold the length, all of it is taken back. A `'varint'` of more than one byte
   * moves the payload up, so an index noted inside `writePayload` holds only until that returns.
   *
   * @example
   * ```ts
   * import { ByteBuf } from '@x/bytebuf';
   *
   * const frame = new ByteBuf().writePrefixed('uint16', (buf) => buf.writeUint8(7).writeString('hi'));
   * console.log(frame.toBytes()); // 0, 3, 7, 104, 105
   * ```
   */
  writePrefixed(
    prefix: LengthPrefix,
    writePayload: (buf: this) => unknown,
    options?: Pick<LengthPrefixOptions, 'lengthIncludesPrefix'>,
  ): this {
    if (typeof writePayload !== 'function')
      throw wrongType('writePayload', 'a function', writePayload);
    const format = new PrefixFormat(
      prefix,
      options !== undefined && PrefixFormat.from(options).countsItself,
    );
    const held = prefixSize(format, 0);
    const marks = this.ownMarks();
    // The payload's writes may compact the buffer.
    const place = this.writerIndex + marks.shifted;
    this.writeZeros(held);
    try {
      const result = writePayload(this) as Partial<PromiseLike<unknown>> | null | undefined;
      if (typeof result?.then === 'function') throw new TypeError('writePayload must not be async');
      this.fillPrefix(format, place - marks.shifted, held);
    } catch (error) {
      const start = Math.max(place - marks.shifted, this.readerIndex);
      if (start < this.writerIndex) this.moveWriter(start, 'discard');
      throw error;
    }
    return this;
  }

  // Ranges of bytes, by default the readable ones. No index moves.

  /**
   * The bytes from `start` up to `end`, in place. The view expires when the buffer is compacted,
   * cleared, grown or released, and at the next write unless `grow` has made room for that first.
   * Its `ArrayBuffer` may hold other buffers' bytes, so never transfer that, as a byte stream does.
   */
  view(start?: number, end?: number): Bytes {
    // Neither a closed buffer nor a composite has a `limit`.
    const whole = start === undefined && end === undefined && this.pos < this.limit;
    if (!whole) return this.checkedView(start, end);
    const { data, pos } = this;
    if (data === slab.bytes) return new Uint8Array(slab.buffer!, pos, this.end - pos);
    return viewRange(data, pos, this.end);
  }

  /** A copy of the bytes from `start` up to `end`, in an `ArrayBuffer` of its own. */
  toBytes(start: number = this.readerIndex, end: number = this.writerIndex): Bytes {
    this.checkRange(start, end);
    return joinSpans(this.spans(start, end));
  }

  /** The readable bytes as text. */
  override toString(encoding: TextEncoding = 'utf8'): string {
    return this.getString(this.readerIndex, this.readableBytes, encoding);
  }

  /** `readString` at `index`. No index moves. */
  getString(index: number, byteLength: number, encoding: TextEncoding = 'utf8'): string {
    checkCount('byteLength', byteLength);
    const named = encodingNamed(encoding);
    const at = this.locateChecked(index, byteLength);
    return named.decode(this.data, at, at + byteLength);
  }

  /** The index of the first `needle` at or after `from`, or -1. It counts as `readerIndex` does. */
  indexOf(needle: Needle, from: number = this.readerIndex): number {
    const bytes = needleBytes('needle', needle);
    checkCount('from', from);
    this.checkOpen();
    return this.search(bytes, from);
  }

  /** The bytes from `start` up to `end` in the layout of `hexdump -C`, each row led by its index. */
  hexDump(start: number = this.readerIndex, end: number = this.writerIndex): string {
    return hexDump(this.view(start, end), start);
  }

  /** Whether the readable bytes are the same as those of `other`. */
  equals(other: ByteBuf | Uint8Array): boolean {
    if (!(other instanceof ByteBuf)) checkBytes('other', other);
    this.checkOpen();
    const theirs = other instanceof ByteBuf ? other.view() : other;
    // A search with only one place to try is a comparison, and a native one where there is that.
    return theirs.length === this.readableBytes && this.search(theirs, this.readerIndex) >= 0;
  }

  /** @internal What Node, Bun and Deno print. */
  [INSPECT](): string {
    if (this.closed) return `${this.constructor.name} { closed }`;
    const { readerIndex, writerIndex, capacity, readableBytes } = this;
    const shown = this.view(readerIndex, Math.min(writerIndex, readerIndex + SHOWN_BYTES));
    const more = readableBytes > SHOWN_BYTES ? ` ... ${readableBytes - SHOWN_BYTES} more` : '';
    const indexes = `readerIndex: ${readerIndex}, writerIndex: ${writerIndex}, capacity: ${capacity}`;
    return `${this.constructor.name} { ${indexes}, readable: <${hexOf(shown)}${more}> }`;
  }

  // Other buffers

  /**
   * A buffer over the bytes from `start` up to `end`, uncopied, with indexes and a `refCount` of its
   * own. Each sees the other's changes to those bytes until one moves to other memory, as a write
   * past the slice's end makes it do. Release a slice of pooled memory, or that is never reused.
   */
  slice(start: number = this.readerIndex, end: number = this.writerIndex): ByteBuf {
    this.checkRange(start, end);
    const slice = new ByteBuf(0);
    slice.share(this, start, end);
    return slice;
  }

  /** Reads `length` bytes as a `slice`. */
  readSlice(length: number): ByteBuf {
    const start = this.readerIndex;
    this.skip(length);
    return this.slice(start, start + length);
  }

  /** Reads a length, then that many bytes as a `slice`. If some are missing, it reads nothing. */
  readPrefixedSlice(
    prefix: LengthPrefix,
    options?: Pick<LengthPrefixOptions, 'lengthIncludesPrefix'>,
  ): ByteBuf {
    const countsItself = options !== undefined && PrefixFormat.from(options).countsItself;
    return this.readSlice(this.takePrefix(prefix, countsItself));
  }

  /** A `slice` of everything, with the indexes as they are now. */
  duplicate(): ByteBuf {
    const duplicate = this.slice(0);
    duplicate.readerIndex = this.readerIndex;
    return duplicate;
  }

  /** A copy of everything, with the indexes as they are now. It is neither shared nor pooled. */
  clone(): ByteBuf {
    const clone = ByteBuf.from(this.view(0), { maxCapacity: this.maxSize });
    clone.readerIndex = this.readerIndex;
    return clone;
  }

  /** Reads `length` bytes out into a new buffer, as a copy. */
  readBuf(length: number): ByteBuf {
    return ByteBuf.from(this.readView(length));
  }

  /** Reads `length` bytes from `source`, by default all, and writes a copy of them. */
  writeBuf(source: ByteBuf, length?: number): this {
    if (!(source instanceof ByteBuf)) throw wrongType('source', 'a ByteBuf', source);
    const count = length === undefined ? source.readableBytes : length;
    checkCount('length', count);
    source.checkReadable(count);
    this.writeBytes(source.view(source.readerIndex, source.readerIndex + count));
    source.skip(count);
    return this;
  }

  // Streams

  /**
   * Writes what `source` gives until it ends or `max` is reached, and returns the count. However it
   * fails, no byte is lost: what is not in the buffer stays in the source. A source that does not fit
   * `maxCapacity` is `LimitError`. That and a cancellation have the count in `bytesWritten`.
   */
  async fillFrom(source: Source, options?: FillOptions): Promise<number> {
    this.checkOpen();
    return this.ownTransfers().fill(source, options);
  }

  /**
   * Reads all bytes into `sink`, which stays open, and returns the count. If it is cancelled,
   * `error.bytesWritten` have been consumed and the rest are still readable. Until it settles, the
   * buffer can be written to and compacted, but must not be read.
   */
  async drainTo(sink: Sink, options?: WaitOptions): Promise<number> {
    this.checkOpen();
    return this.ownTransfers().drain(sink, options);
  }

  /**
   * Reads the bytes in chunks, each a copy, until none are left. Unlike with a stream, leaving early
   * does not close it.
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<Bytes> {
    return chunksOf(this);
  }

  /** @internal What `toReader` reads. */
  [CHUNKS](): BufferChunks {
    return new BufChunks(this);
  }

  protected checkRange(start: number, end: number): void {
    checkCount('start', start);
    checkCount('end', end);
    this.checkWithin(start, Math.max(0, end - start));
    if (end < start) checkInteger('end', end, start);
  }

  private allocateAsAsked(
    first: number | ByteBufOptions | undefined,
    options?: ByteBufOptions,
  ): void {
    const optionsFirst = typeof first === 'object' && tagOf(first) === '[object Object]';
    this.maxSize = maxCapacityOf(optionsFirst ? first : options);
    if (first === undefined || optionsFirst)
      this.allocate(Math.min(DEFAULT_CAPACITY, this.maxSize));
    else if (first !== 0) this.allocate(checkInteger('capacity', first));
  }

  /** `locate` for an index that the user gave. The full checks are too many to inline. */
  private locateChecked(index: number, size: number): number {
    const plain = typeof index === 'number' && index >>> 0 === index && size > 0;
    if (!plain || index + size > this.writerIndex || this.end > this.data.length) {
      this.checkWithin(index, size);
    }
    return this.locate(index, size);
  }

  /** Throws unless `size` bytes can be read at `index`. */
  private checkWithin(index: number, size: number): void {
    checkCount('index', index);
    this.checkOpen();
    if (index + size <= this.writerIndex) return;
    throw unexpectedEnd(`The read at index ${index}`, size, Math.max(0, this.writerIndex - index));
  }

  private checkedView(start: number = this.readerIndex, end: number = this.writerIndex): Bytes {
    this.checkRange(start, end);
    const at = this.locate(start, end - start);
    return viewRange(this.data, at, at + end - start);
  }

  private putVarint(value: number): this {
    const at = this.claim(varintSize(checkSafe(value, UNSIGNED)));
    storeVarint(this.data, at, value);
    return this;
  }

  private put24(value: number, littleEndian: boolean): this {
    const at = this.claim(3);
    this.data[littleEndian ? at + 2 : at] = value >> 16;
    this.dataView!.setUint16(littleEndian ? at : at + 1, value, littleEndian);
    return this;
  }

  private put64(value: number, littleEndian: boolean): this {
    const at = this.claim(8);
    this.dataView!.setInt32(littleEndian ? at + 4 : at, Math.floor(value / 2 ** 32), littleEndian);
    this.dataView!.setInt32(littleEndian ? at : at + 4, value, littleEndian);
    return this;
  }

  /** Stores a byte at a time, as the place may lie across a composite's parts. */
  private overwriteInteger(
    index: number,
    size: number,
    value: number,
    littleEndian: boolean,
  ): this {
    this.checkReplaceable(index, size);
    for (let i = 0; i < size; i++) {
      const at = this.locate(index + (littleEndian ? i : size - 1 - i), 1);
      this.data[at] = value >> (8 * i);
    }
    return this;
  }

  private overwrite64(index: number, bits: DataView, littleEndian: boolean): this {
    this.checkReplaceable(index, 8);
    this.overwriteInteger(littleEndian ? index + 4 : index, 4, bits.getInt32(0), littleEndian);
    return this.overwriteInteger(
      littleEndian ? index : index + 4,
      4,
      bits.getInt32(4),
      littleEndian,
    );
  }

  private checkReplaceable(index: number, length: number): void {
    checkCount('index', index);
    this.checkOpen();
    if (index + length > this.writerIndex) {
      const what = `${length} bytes at index ${index}`;
      throw new RangeError(`${what} would reach past the writerIndex of ${this.writerIndex}`);
    }
  }

  /** Puts the length of all that follows into the `held` bytes at `index`. */
  private fillPrefix(format: PrefixFormat, index: number, held: number): void {
    this.checkOpen();
    const length = this.writerIndex - index - held;
    if (index < this.readerIndex || length < 0) {
      throw new RangeError('writePayload must not read or drop the place of the length');
    }
    const bytes = new Uint8Array(prefixSize(format, length));
    storePrefix(format, bytes, 0, bytes.length, length);
    if (bytes.length === held) return overwriteSpans(this.spans(index, index + held), bytes);
    const payload = this.toBytes(index + held);
    this.moveWriter(index, 'discard');
    this.writeBytes(bytes).writeBytes(payload);
  }

  /** Writes `text`, after its length in `lengthSize` bytes, if it is short ASCII and there is room. */
  private putShortAscii(text: string, lengthSize: 0 | 1): boolean {
    if (typeof text !== 'string') return false;
    const { data, end } = this;
    const { length } = text;
    const start = end + lengthSize;
    if (length > SHORT_TEXT || start + length > this.limit || this.limit > this.data.length)
      return false;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return false;
      data[start + i] = code;
    }
    if (lengthSize) data[end] = length;
    this.end = start + length;
    return true;
  }

  private putText(text: string, encoding: TextEncoding | undefined): this {
    checkText(text);
    const byteString = encodingNamed(encoding).toByteString?.(text);
    const latin1 = byteString !== undefined;
    // With room for the worst case there is no need to measure first.
    const worst = text.length * 3;
    if (!latin1 && worst <= this.limit - this.end && this.limit <= this.data.length) {
      this.end += storeText(this.data, this.end, worst, text, false);
    } else {
      const length = byteString?.length ?? utf8Length(text);
      const at = this.claim(length);
      storeText(this.data, at, length, byteString ?? text, latin1);
    }
    return this;
  }

  private putPrefixedText(
    prefix: LengthPrefix,
    text: string,
    encoding: TextEncoding | undefined,
  ): this {
    checkText(text);
    const byteString = encodingNamed(encoding).toByteString?.(text);
    const length = byteString?.length ?? utf8Length(text);
    const format = new PrefixFormat(prefix);
    const size = prefixSize(format, length);
    const at = this.claim(size + length);
    storePrefix(format, this.data, at, size, length);
    storeText(this.data, at + size, length, byteString ?? text, byteString !== undefined);
    return this;
  }

  private ownTransfers(): BufTransfers {
    return (this.transfers ??= new BufTransfers(this));
  }
}

/** Tells kinds of object apart, whichever realm they come from. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

function asBytes(bytes: Uint8Array | ArrayBuffer): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  if (tagOf(bytes) === '[object ArrayBuffer]') return new Uint8Array(bytes);
  checkBytes('bytes', bytes);
  return bytes;
}
