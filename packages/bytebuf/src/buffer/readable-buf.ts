import { type Bytes, DecodeError } from '@x/core';
import { checkBytes, checkLimit, wrongType } from '@x/core/internal';
import { decodeCodePoint } from '../codec/code-point.ts';
import { decodeText, decodeUtf8, type TextEncoding } from '../codec/decode-text.ts';
import { inexact } from '../codec/fit.ts';
import { type LengthPrefix, PrefixFormat } from '../codec/length-prefix.ts';
import {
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
import { indexOfBytes } from '../codec/search.ts';
import {
  decodeBigVarint,
  decodeVarint,
  decodeZigzag,
  MAX_VARINT_SIZE,
  scanVarint,
  VARINT_INCOMPLETE,
  VARINT_OVERFLOW,
} from '../codec/varint.ts';
import {
  checkReaches,
  cloneRange,
  dataViewIfWorthIt,
  NO_BYTES,
  viewRange,
} from '../memory/ranges.ts';
import { unexpectedEnd } from '../unexpected-end.ts';
import { checkCount, checkEncoding, type Needle, needleBytes } from './arguments.ts';

const ZERO = /* @__PURE__ */ Uint8Array.of(0);
const LF = 0x0a;
const CR = 0x0d;
const LINE_END = /* @__PURE__ */ Uint8Array.of(LF);
const MINUS = 0x2d;
const DIGIT_0 = 0x30;
/** Up to here a loop finds the end of a line sooner than a search does. */
const SHORT_LINE = 48;

/**
 * The reading half of a `ByteBuf`: take this type to write one decoder for a buffer, a cursor and a
 * stream's look-ahead. Each read consumes its bytes. One that needs more than there are throws
 * `UnexpectedEndError`, and a read that throws consumes nothing.
 */
export abstract class ReadableBuf {
  // A window on an array. The fields are not `#private`, which is up to three times slower in a
  // tight loop.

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
  /**
   * A faster way from a range of `data` to its UTF-8, which a subclass may have. It is no method to
   * override, as that would be inlined into the reads of every kind of buffer.
   */
  declare protected textSlicer?: { decode(start: number, end: number): string } | undefined;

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

  // Numbers

  /** Reads an unsigned 8-bit integer. */
  readUint8(): number {
    const at = this.take(1);
    return this.data[at]!;
  }

  /** Reads a signed 8-bit integer. */
  readInt8(): number {
    const at = this.take(1);
    return (this.data[at]! << 24) >> 24;
  }

  /** Reads an unsigned 16-bit big-endian integer. */
  readUint16(): number {
    const at = this.take(2);
    return loadUint16(this.data, at);
  }

  /** Reads an unsigned 16-bit little-endian integer. */
  readUint16LE(): number {
    const at = this.take(2);
    return loadUint16LE(this.data, at);
  }

  /** Reads a signed 16-bit big-endian integer. */
  readInt16(): number {
    const at = this.take(2);
    return (loadUint16(this.data, at) << 16) >> 16;
  }

  /** Reads a signed 16-bit little-endian integer. */
  readInt16LE(): number {
    const at = this.take(2);
    return (loadUint16LE(this.data, at) << 16) >> 16;
  }

  /** Reads an unsigned 24-bit big-endian integer. */
  readUint24(): number {
    const at = this.take(3);
    return loadUint24(this.data, at);
  }

  /** Reads an unsigned 24-bit little-endian integer. */
  readUint24LE(): number {
    const at = this.take(3);
    return loadUint24LE(this.data, at);
  }

  /** Reads a signed 24-bit big-endian integer. */
  readInt24(): number {
    const at = this.take(3);
    return (loadUint24(this.data, at) << 8) >> 8;
  }

  /** Reads a signed 24-bit little-endian integer. */
  readInt24LE(): number {
    const at = this.take(3);
    return (loadUint24LE(this.data, at) << 8) >> 8;
  }

  /** Reads an unsigned 32-bit big-endian integer. */
  readUint32(): number {
    const at = this.take(4);
    const { dataView } = this;
    return dataView === undefined ? loadInt32(this.data, at) >>> 0 : dataView.getUint32(at);
  }

  /** Reads an unsigned 32-bit little-endian integer. */
  readUint32LE(): number {
    const at = this.take(4);
    const { dataView } = this;
    return dataView === undefined ? loadInt32LE(this.data, at) >>> 0 : dataView.getUint32(at, true);
  }

  /** Reads a signed 32-bit big-endian integer. */
  readInt32(): number {
    const at = this.take(4);
    const { dataView } = this;
    return dataView === undefined ? loadInt32(this.data, at) : dataView.getInt32(at);
  }

  /** Reads a signed 32-bit little-endian integer. */
  readInt32LE(): number {
    const at = this.take(4);
    const { dataView } = this;
    return dataView === undefined ? loadInt32LE(this.data, at) : dataView.getInt32(at, true);
  }

  /** Reads an unsigned 64-bit big-endian integer. `RangeError` if it is not a safe integer. */
  readUint64(): number {
    const at = this.take(8);
    return this.exact(toUint64(load64(this.data, at)), 8);
  }

  /** Reads an unsigned 64-bit little-endian integer. `RangeError` if it is not a safe integer. */
  readUint64LE(): number {
    const at = this.take(8);
    return this.exact(toUint64(load64LE(this.data, at)), 8);
  }

  /** Reads a signed 64-bit big-endian integer. `RangeError` if it is not a safe integer. */
  readInt64(): number {
    const at = this.take(8);
    return this.exact(toInt64(load64(this.data, at)), 8);
  }

  /** Reads a signed 64-bit little-endian integer. `RangeError` if it is not a safe integer. */
  readInt64LE(): number {
    const at = this.take(8);
    return this.exact(toInt64(load64LE(this.data, at)), 8);
  }

  /** Reads an unsigned 64-bit big-endian integer as a bigint. */
  readBigUint64(): bigint {
    const at = this.take(8);
    return load64(this.data, at).getBigUint64(0);
  }

  /** Reads an unsigned 64-bit little-endian integer as a bigint. */
  readBigUint64LE(): bigint {
    const at = this.take(8);
    return load64LE(this.data, at).getBigUint64(0);
  }

  /** Reads a signed 64-bit big-endian integer as a bigint. */
  readBigInt64(): bigint {
    const at = this.take(8);
    return load64(this.data, at).getBigInt64(0);
  }

  /** Reads a signed 64-bit little-endian integer as a bigint. */
  readBigInt64LE(): bigint {
    const at = this.take(8);
    return load64LE(this.data, at).getBigInt64(0);
  }

  /** Reads a 32-bit big-endian float. */
  readFloat32(): number {
    const at = this.take(4);
    return load32(this.data, at).getFloat32(0);
  }

  /** Reads a 32-bit little-endian float. */
  readFloat32LE(): number {
    const at = this.take(4);
    return load32LE(this.data, at).getFloat32(0);
  }

  /** Reads a 64-bit big-endian float. */
  readFloat64(): number {
    const at = this.take(8);
    const { dataView } = this;
    return dataView === undefined ? loadFloat64(this.data, at, false) : dataView.getFloat64(at);
  }

  /** Reads a 64-bit little-endian float. */
  readFloat64LE(): number {
    const at = this.take(8);
    const { dataView } = this;
    return dataView === undefined
      ? loadFloat64(this.data, at, true)
      : dataView.getFloat64(at, true);
  }

  /**
   * Reads a varint: protobuf's `uint32` and `uint64`. `RangeError` if it is not a safe integer,
   * `DecodeError` if it has more than 64 bits.
   */
  readVarUint(): number {
    const { data, end } = this;
    // Up to four bytes stay within the small integers.
    for (let at = this.pos, shift = 0, value = 0; at < end && shift < 28; shift += 7) {
      const byte = data[at++]!;
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) {
        this.pos = at;
        return value;
      }
    }
    return this.takeVarint(decodeVarint);
  }

  /** Reads a zigzag varint: protobuf's `sint32` and `sint64`. Fails as `readVarUint` does. */
  readVarInt(): number {
    return this.takeVarint(decodeZigzag);
  }

  /** Reads a varint as a bigint. For protobuf's `int64`, pass it to `BigInt.asIntN(64, …)`. */
  readBigVarUint(): bigint {
    const size = this.nextVarintSize();
    const at = this.take(size);
    return decodeBigVarint(this.data, at, size);
  }

  /** Reads a zigzag varint as a bigint. */
  readBigVarInt(): bigint {
    const zigzag = this.readBigVarUint();
    return (zigzag >> 1n) ^ -(zigzag & 1n);
  }

  /**
   * Reads an integer in ASCII digits, with an optional minus, and stops in front of any other byte.
   * `DecodeError` if there is no digit, `RangeError` if it is not a safe integer.
   */
  readDecimal(): number {
    const { data, pos } = this;
    // Up to nine digits stay within the small integers.
    const stop = Math.min(this.end, data.length, pos + 10);
    for (let at = pos, value = 0; at < stop; at++) {
      const digit = data[at]! - DIGIT_0;
      if (digit < 0 || digit > 9) {
        if (at === pos) break;
        this.pos = at;
        return value;
      }
      value = (value * 10 + digit) | 0;
    }
    return this.takeDecimalSlowly();
  }

  // Bytes and text

  /** Gives what `read` gives, and puts back all that it consumed. */
  lookAhead<T>(read: (input: ReadableBuf) => T): T {
    if (typeof read !== 'function') throw wrongType('read', 'a function', read);
    const start = this.pos - this.base;
    try {
      return read(this);
    } finally {
      this.stepBack(this.pos - this.base - start);
    }
  }

  /** Passes over exactly `length` bytes. */
  skip(length: number): void {
    if (!this.inWindow(length)) this.checkGivenLength(length);
    this.pos += length;
  }

  /** Reads exactly `length` bytes, as a copy. */
  readBytes(length: number): Bytes {
    const at = this.takeCounted(length);
    return cloneRange(this.data, at, at + length);
  }

  /**
   * Reads exactly `length` bytes, as a view of the memory that they are in. A view of a `ByteBuf`
   * expires at its next write, compaction or release: see `ByteBuf.view`.
   */
  readView(length: number): Bytes {
    const at = this.takeCounted(length);
    return viewRange(this.data, at, at + length);
  }

  /** Reads `max` bytes, or as many as there are, as a copy. */
  readUpTo(max: number): Bytes {
    return this.readBytes(this.countUpTo(checkLimit('max', max)));
  }

  /** Reads into `target` until that is full or no bytes are left. Returns how many it read. */
  readInto(target: Uint8Array): number {
    checkBytes('target', target);
    const length = this.countUpTo(target.length);
    target.set(this.readView(length));
    return length;
  }

  /** Reads up to and including `delimiter`, as a copy. `UnexpectedEndError` if there is none. */
  readUntil(delimiter: Needle): Bytes {
    const needle = needleBytes('delimiter', delimiter);
    if (needle.length === 0) throw new RangeError('delimiter must not be empty');
    return this.readBytes(this.lengthBefore(needle, 'The delimited read') + needle.length);
  }

  /** Reads `byteLength` bytes as text. In UTF-8, the default, invalid bytes give U+FFFD, and a BOM is kept. */
  readString(byteLength: number, encoding?: TextEncoding): string {
    if (encoding !== undefined || !this.inWindow(byteLength))
      return this.takeText(byteLength, encoding);
    const { pos } = this;
    const text = this.decodeInWindow(pos, pos + byteLength);
    this.pos = pos + byteLength;
    return text;
  }

  /** Reads text up to LF or CRLF, which is consumed and left out. `UnexpectedEndError` if there is none. */
  readLine(encoding?: TextEncoding): string {
    const { data, pos } = this;
    const stop = encoding === undefined ? Math.min(this.end, pos + SHORT_LINE) : 0;
    for (let at = pos; at < stop; at++) {
      if (data[at] !== LF) continue;
      this.pos = at + 1;
      return this.decodeInWindow(pos, at > pos && data[at - 1] === CR ? at - 1 : at);
    }
    return this.takeLineSlowly(encoding);
  }

  /** Reads text up to a zero byte, which is consumed and left out. */
  readCString(encoding?: TextEncoding): string {
    const text = this.readString(this.lengthBefore(ZERO, 'The zero-terminated string'), encoding);
    this.pos++;
    return text;
  }

  /** Reads a length, then that many bytes as text. If some are missing, the length stays unread. */
  readPrefixedString(prefix: LengthPrefix, encoding?: TextEncoding): string {
    const { data, pos, end } = this;
    if (encoding === undefined && pos < end) {
      const length = data[pos]!;
      const next = pos + 1 + length;
      if (next <= end && (prefix === 'varint' ? length < 0x80 : prefix === 'uint8')) {
        this.pos = next;
        return this.decodeInWindow(pos + 1, next);
      }
    }
    return this.takePrefixedText(prefix, encoding);
  }

  /**
   * Reads one UTF-8 code point. Invalid bytes give U+FFFD. A sequence that is valid so far but cut
   * short is `UnexpectedEndError`, as the rest may yet come.
   */
  readCodePoint(): number {
    const size = Math.min(this.readableBytes, 4) || 1;
    const at = this.locateNext(size);
    const decoded = decodeCodePoint(this.data, at, at + size);
    if (decoded.status === 'incomplete') throw this.tooFew('The code point', size + 1);
    this.pos += decoded.size;
    return decoded.codePoint;
  }

  // For subclasses. One whose bytes are not all in one array overrides `readableBytes`, `locate`
  // and `search`. Its `pos` may then run past `end`.

  /**
   * Where in `data`, which it may change, the `size` bytes at `index` can be read. They are known to
   * be there.
   */
  protected locate(index: number, _size: number): number {
    return this.base + index;
  }

  /** The index of the first `needle` at or after the index `from`, or -1. */
  protected search(needle: Uint8Array, from: number): number {
    const at = indexOfBytes(this.data, needle, this.base + from, this.end);
    return at < 0 ? -1 : at - this.base;
  }

  /** Points the window at other bytes. `base` is left as it is. */
  protected setWindow(data: Uint8Array, pos: number, end: number): void {
    if (data !== this.data) this.dataView = dataViewIfWorthIt(data);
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
    if (size > this.readableBytes) throw this.tooFew('The read', size);
  }

  /** The error of every read that needs `size` bytes, or at least that many, and finds fewer. */
  protected tooFew(what: string, size: number): Error {
    return unexpectedEnd(what, size, this.readableBytes);
  }

  /** Called by a read that would take up to `size` bytes, and makes do with fewer. It may throw. */
  protected noteShortRead(_size: number): void {}

  /** Takes back the last `count` bytes that were consumed. */
  protected stepBack(count: number): void {
    this.pos -= count;
    // That may be in front of the window.
    this.locate(this.pos - this.base, 0);
  }

  /** Consumes a length prefix if all of its payload is there, and returns the length. */
  protected takePrefix(prefix: LengthPrefix): number {
    const available = this.readableBytes;
    const length = prefix === 'varint' ? this.readVarUint() : this.readFixedLength(prefix);
    if (length <= this.readableBytes) return length;
    const prefixSize = available - this.readableBytes;
    this.stepBack(prefixSize);
    throw this.tooFew('The length-prefixed read', prefixSize + length);
  }

  /** Consumes `size` bytes and says where they are in `data`, which it may have changed. */
  private take(size: number): number {
    const at = this.pos;
    const next = at + size;
    if (next > this.end || next > this.data.length) return this.takeSlowly(size);
    this.pos = next;
    return at;
  }

  /** `take` for more than the window has. */
  private takeSlowly(size: number): number {
    const at = this.locateNext(size);
    this.pos += size;
    return at;
  }

  /** Says where in `data`, which it may change, the next `size` bytes are. It consumes nothing. */
  private locateNext(size: number): number {
    this.checkReadable(size);
    return this.locate(this.pos - this.base, size);
  }

  /** Returns `value`, just read from `size` bytes, or puts them back and throws. */
  private exact(value: number, size: number): number {
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    this.stepBack(size);
    throw inexact(this.pos - this.base);
  }

  private takeVarint(decode: typeof decodeVarint): number {
    const size = this.nextVarintSize();
    const at = this.take(size);
    return this.exact(decode(this.data, at, size), size);
  }

  private nextVarintSize(): number {
    const inWindow = scanVarint(this.data, this.pos, this.end);
    if (inWindow > 0) return inWindow;
    const held = Math.min(this.readableBytes, MAX_VARINT_SIZE) || 1;
    const at = this.locateNext(held);
    const size = scanVarint(this.data, at, at + held);
    if (size === VARINT_INCOMPLETE) throw this.tooFew('The varint', held + 1);
    if (size === VARINT_OVERFLOW) {
      const offset = this.pos - this.base;
      throw new DecodeError(`The varint at offset ${offset} has more than 64 bits`, { offset });
    }
    return size;
  }

  /** Whether a `length` that the user gave is above 0 and in the window, and so needs no more checks. */
  private inWindow(length: number): boolean {
    if (typeof length !== 'number' || (length | 0) !== length || length <= 0) return false;
    const next = this.pos + length;
    return next <= this.end && next <= this.data.length;
  }

  private decodeInWindow(start: number, end: number): string {
    const { textSlicer } = this;
    return textSlicer === undefined
      ? decodeUtf8(this.data, start, end)
      : textSlicer.decode(start, end);
  }

  private checkGivenLength(length: number): void {
    checkCount('length', length);
    this.checkReadable(length);
  }

  /** `take` for a length that the user gave. */
  private takeCounted(length: number): number {
    if (!this.inWindow(length)) this.checkGivenLength(length);
    return this.take(length);
  }

  /** How many bytes a read of at most `max` gets. */
  private countUpTo(max: number): number {
    if (max > this.readableBytes) this.noteShortRead(max);
    return Math.min(max, this.readableBytes);
  }

  /** The byte that lies `offset` ahead, which is known to be there. */
  private byteAhead(offset: number): number {
    const at = this.locate(this.pos - this.base + offset, 1);
    return this.data[at]!;
  }

  /** `readDecimal` for a long or negative one, or one that reaches the end of the window. */
  private takeDecimalSlowly(): number {
    this.checkOpen();
    const offset = this.pos - this.base;
    const available = this.readableBytes;
    const signSize = available > 0 && this.byteAhead(0) === MINUS ? 1 : 0;
    if (available === signSize) throw this.tooFew('The decimal', available + 1);
    let size = signSize;
    let value = 0;
    for (; size < available; size++) {
      const digit = this.byteAhead(size) - DIGIT_0;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
      if (value > Number.MAX_SAFE_INTEGER) {
        throw new RangeError(
          `The decimal at offset ${offset} is not a safe integer; read it as text`,
        );
      }
    }
    if (size === signSize)
      throw new DecodeError(`The decimal at offset ${offset} has no digit`, { offset });
    if (size === available) this.noteShortRead(size + 1);
    this.pos += size;
    return signSize > 0 ? 0 - value : value;
  }

  private takeLineSlowly(encoding: TextEncoding | undefined): string {
    if (encoding !== undefined) checkEncoding(encoding);
    const size = this.lengthBefore(LINE_END, 'The line');
    const length = size > 0 && this.byteAhead(size - 1) === CR ? size - 1 : size;
    const text = this.readString(length, encoding);
    this.pos += size + 1 - length;
    return text;
  }

  /** `readString` with all of its checks, which are too many to inline into a caller's loop. */
  private takeText(byteLength: number, encoding: TextEncoding = 'utf8'): string {
    checkEncoding(encoding);
    checkCount('byteLength', byteLength);
    const at = this.locateNext(byteLength);
    // First, as the text may be longer than a string can be.
    const text = decodeText(this.data, at, at + byteLength, encoding);
    this.pos += byteLength;
    return text;
  }

  /** `readPrefixedString` for all but UTF-8 after a one-byte length. */
  private takePrefixedText(prefix: LengthPrefix, encoding: TextEncoding | undefined): string {
    if (encoding !== undefined) checkEncoding(encoding);
    const available = this.readableBytes;
    const length = this.takePrefix(prefix);
    try {
      return this.readString(length, encoding);
    } catch (error) {
      // The text is longer than a string can be.
      this.stepBack(available - this.readableBytes);
      throw error;
    }
  }

  private readFixedLength(prefix: Exclude<LengthPrefix, 'varint'>): number {
    const format = new PrefixFormat(prefix);
    const at = this.take(format.size);
    return format.load(this.data, at, format.size);
  }

  private lengthBefore(needle: Uint8Array, what: string): number {
    this.checkOpen();
    const from = this.pos - this.base;
    const index = this.search(needle, from);
    if (index < 0) throw this.tooFew(what, this.readableBytes + 1);
    return index - from;
  }
}
