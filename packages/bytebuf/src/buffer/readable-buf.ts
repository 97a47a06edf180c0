import { type Bytes, DecodeError } from '@x/core';
import { badNumber, checkBytes, checkLimit, wrongType } from '@x/core/internal';
import { decodeCodePoint } from '../codec/code-point.ts';
import { decodeUtf8 } from '../codec/decode-text.ts';
import { encodingNamed, type TextEncoding } from '../codec/encodings.ts';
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
import {
  checkCount,
  checkSynchronous,
  type Needle,
  needleBytes,
  refusePromise,
} from './arguments.ts';

const LF = 0x0a;
const CR = 0x0d;
// Each by the size of a code unit.
const ZERO = { 1: /* @__PURE__ */ Uint8Array.of(0), 2: /* @__PURE__ */ Uint8Array.of(0, 0) };
const LINE_FEED = { 1: /* @__PURE__ */ Uint8Array.of(LF), 2: /* @__PURE__ */ Uint8Array.of(LF, 0) };
const CRLF = {
  1: /* @__PURE__ */ Uint8Array.of(CR, LF),
  2: /* @__PURE__ */ Uint8Array.of(CR, 0, LF, 0),
};
const MINUS = 0x2d;
const DIGIT_0 = 0x30;
/** Up to here a loop finds the end of a line sooner than a search does. */
const SHORT_LINE = 48;
/** How deep `within` and `at` may nest: past what any format needs, and short of the stack's limit. */
const DEEPEST = 500;
// The keys of fields, which as symbols cannot clash with those of a user's subclass.
export const DEPTH: unique symbol = /* @__PURE__ */ Symbol('depth');
const BEHIND_INNER: unique symbol = /* @__PURE__ */ Symbol('behindInner');

/** Faster ways to the text in a buffer's `data`. */
export interface TextSlicer {
  /** A range as UTF-8. */
  decode(start: number, end: number): string;
  /** Does what the buffer's `readLine()` does, or else nothing. */
  readLine(): string | undefined;
}

/** Options of `readLine` on a buffer, a cursor or a decoder's input. */
export interface ReadLineOptions {
  /** Default `'utf8'`. */
  encoding?: TextEncoding | undefined;
  /** With `'lf'` or `'crlf'` only that ends the line. Default `'any'`: either does. In a `PeekReader`, that reader's. */
  ending?: 'lf' | 'crlf' | 'any' | undefined;
}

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
  declare protected textSlicer?: TextSlicer | undefined;
  /** @internal How many calls of `within` and `at` are under way. */
  declare protected [DEPTH]: number;
  /** @internal How many bytes of the outermost `within` lie behind the end of the innermost. -1 outside of any. */
  declare private [BEHIND_INNER]: number;

  constructor() {
    this.data = NO_BYTES;
    this.pos = 0;
    this.end = 0;
    this.base = 0;
    this.dataView = undefined;
    this[DEPTH] = 0;
    this[BEHIND_INNER] = -1;
  }

  /** How many bytes are left to read. */
  get readableBytes(): number {
    return this.end - this.pos;
  }

  /** How many bytes lie between the start of the message, or of the buffer, and the next read. */
  get offset(): number {
    return this.pos - this.base;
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

  // Structure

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

  /**
   * Gives what `read` makes of the next `length` bytes, and consumes all of them. To `read` the input
   * ends there, so it may go by `readableBytes`.
   *
   * @throws DecodeError if `read` runs short, if `length` is negative, or past 500 nested calls of
   * this and `at`.
   *
   * @example
   * ```ts
   * import { ByteBuf } from '@x/bytebuf';
   *
   * const input = ByteBuf.wrap(Uint8Array.of(4, 104, 105, 0, 0, 7));
   * console.log(input.within(input.readUint8(), (body) => body.readCString())); // hi
   * console.log(input.readUint8()); // 7
   * ```
   */
  within<T>(length: number, read: (body: ReadableBuf) => T): T {
    this.checkNesting('length', length, read);
    this.checkReadable(length);
    const behindInner = this[BEHIND_INNER];
    const rest = this.readableBytes - length;
    let next = this.offset;
    this.hideLast(rest);
    this[BEHIND_INNER] = behindInner < 0 ? 0 : behindInner + rest;
    this[DEPTH]++;
    try {
      const value = refusePromise(read(this));
      next += length;
      return value;
    } finally {
      this[DEPTH]--;
      this[BEHIND_INNER] = behindInner;
      this.hideLast(-rest);
      this.stepBack(this.offset - next);
    }
  }

  /**
   * Gives what `read` makes of the bytes from `offset` on, and moves nothing. Inside a `within` it can
   * read from the start of the message up to the end of the outermost `within`.
   *
   * @throws DecodeError past that end, if `offset` is negative, or past 500 nested calls of this and
   * `within`, as in a loop of pointers.
   */
  at<T>(offset: number, read: (there: ReadableBuf) => T): T {
    this.checkNesting('offset', offset, read);
    const here = this.offset;
    const shown = Math.max(this[BEHIND_INNER], 0);
    this.hideLast(-shown);
    this[BEHIND_INNER] -= shown;
    this[DEPTH]++;
    try {
      this.checkReadable(offset - here, 'The jump');
      this.stepBack(here - offset);
      return refusePromise(read(this));
    } finally {
      this[DEPTH]--;
      this[BEHIND_INNER] += shown;
      this.stepBack(this.offset - here);
      this.hideLast(shown);
    }
  }

  // Bytes and text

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

  /**
   * Reads text up to LF or CRLF, or only up to the `ending` that is named. That is consumed and left
   * out. `UnexpectedEndError` if there is none.
   */
  readLine(options?: TextEncoding | ReadLineOptions): string {
    if (options !== undefined) return this.takeLineSlowly(options);
    return this.textSlicer?.readLine() ?? this.takeShortLine();
  }

  /** Reads text up to a zero byte, or two in UTF-16, which is consumed and left out. */
  readCString(encoding?: TextEncoding): string {
    const { unitSize } = encodingNamed(encoding);
    const length = this.lengthBefore(ZERO[unitSize], 'The zero-terminated string', unitSize);
    const text = this.readString(length, encoding);
    this.pos += unitSize;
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
    if (decoded.status === 'incomplete') throw this.shortageError('The code point', size + 1);
    this.pos += decoded.size;
    return decoded.codePoint;
  }

  // For subclasses. One whose bytes are not all in one array overrides `readableBytes`, `locate`,
  // `search` and `hideLast`. Its `pos` may then run past `end`.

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

  /** Makes the last `count` readable bytes seem not to be there. A negative one shows them again. */
  protected hideLast(count: number): void {
    this.end -= count;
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
  protected checkReadable(size: number, what = 'The read'): void {
    this.checkOpen();
    if (size > this.readableBytes) throw this.shortageError(what, size);
  }

  /** The error of a read that needs `size` bytes, or at least that many, and the input has fewer. */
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
  protected takePrefix(prefix: LengthPrefix, countsItself = false): number {
    const available = this.readableBytes;
    const stored = prefix === 'varint' ? this.readVarUint() : this.readFixedLength(prefix);
    const prefixSize = available - this.readableBytes;
    const length = countsItself ? stored - prefixSize : stored;
    if (length >= 0 && length <= this.readableBytes) return length;
    this.stepBack(prefixSize);
    if (length < 0)
      throw this.malformedAtOffset('The length', 'is too small to count its own bytes');
    throw this.shortageError('The length-prefixed read', prefixSize + length);
  }

  /** "`what` at offset 8 `fault`." */
  private malformedAtOffset(what: string, fault: string): DecodeError {
    const offset = this.pos - this.base;
    return new DecodeError(`${what} at offset ${offset} ${fault}`, { offset });
  }

  /** The error of every read that finds too few bytes. Inside a `within`, no more of them can come. */
  private shortageError(what: string, size: number): Error {
    if (this[BEHIND_INNER] < 0) return this.tooFew(what, size);
    const left = `only ${this.readableBytes} are left of the length that it is within`;
    return this.malformedAtOffset(what, `needs ${size} bytes, but ${left}`);
  }

  /** `value` may have been worked out from the input, so a negative one is a fault of that. */
  private checkNesting(name: string, value: number, read: unknown): void {
    if (!Number.isInteger(value)) throw badNumber(name, 'an integer', value);
    checkSynchronous(read);
    if (value < 0) throw this.malformedAtOffset('The input', `gives a negative ${name}, ${value}`);
    if (this[DEPTH] < DEEPEST) return;
    throw this.malformedAtOffset(
      'The input',
      `nests over ${DEEPEST} deep, or has a loop of pointers`,
    );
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
    if (size === VARINT_INCOMPLETE) throw this.shortageError('The varint', held + 1);
    if (size === VARINT_OVERFLOW)
      throw this.malformedAtOffset('The varint', 'has more than 64 bits');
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
    if (max > this.readableBytes && this[BEHIND_INNER] < 0) this.noteShortRead(max);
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
    if (available === signSize) throw this.shortageError('The decimal', available + 1);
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
    if (size === signSize) throw this.malformedAtOffset('The decimal', 'has no digit');
    if (size === available && this[BEHIND_INNER] < 0) this.noteShortRead(size + 1);
    this.pos += size;
    return signSize > 0 ? 0 - value : value;
  }

  private takeShortLine(): string {
    const { data, pos } = this;
    const stop = Math.min(this.end, pos + SHORT_LINE);
    for (let at = pos; at < stop; at++) {
      if (data[at] !== LF) continue;
      this.pos = at + 1;
      return this.decodeInWindow(pos, at > pos && data[at - 1] === CR ? at - 1 : at);
    }
    return this.takeLineSlowly(undefined);
  }

  private takeLineSlowly(options: TextEncoding | ReadLineOptions | undefined): string {
    const { encoding, ending = 'any' }: ReadLineOptions =
      typeof options === 'object' && options ? options : { encoding: options };
    if (ending !== 'any' && ending !== 'lf' && ending !== 'crlf') {
      throw wrongType('ending', "'lf', 'crlf' or 'any'", ending);
    }
    const { unitSize } = encodingNamed(encoding);
    const needle = (ending === 'crlf' ? CRLF : LINE_FEED)[unitSize];
    const size = this.lengthBefore(needle, 'The line', unitSize);
    const hasCr =
      ending === 'any' &&
      size > 0 &&
      this.byteAhead(size - unitSize) === CR &&
      (unitSize === 1 || this.byteAhead(size - 1) === 0);
    const length = hasCr ? size - unitSize : size;
    const text = this.readString(length, encoding);
    this.pos += size + needle.length - length;
    return text;
  }

  /** `readString` with all of its checks, which are too many to inline into a caller's loop. */
  private takeText(byteLength: number, encoding: TextEncoding | undefined): string {
    const named = encodingNamed(encoding);
    checkCount('byteLength', byteLength);
    const at = this.locateNext(byteLength);
    // First, as the text may be longer than a string can be.
    const text = named.decode(this.data, at, at + byteLength);
    this.pos += byteLength;
    return text;
  }

  /** `readPrefixedString` for all but UTF-8 after a one-byte length. */
  private takePrefixedText(prefix: LengthPrefix, encoding: TextEncoding | undefined): string {
    encodingNamed(encoding);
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

  /** Counts only a `needle` that starts a whole number of code units ahead. */
  private lengthBefore(needle: Uint8Array, what: string, unitSize = 1): number {
    this.checkOpen();
    const from = this.pos - this.base;
    let length = this.search(needle, from) - from;
    while (length > 0 && length % unitSize > 0)
      length = this.search(needle, from + length + 1) - from;
    if (length >= 0) return length;
    throw this.shortageError(what, this.readableBytes + 1);
  }
}
