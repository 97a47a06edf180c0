import type { Bytes } from '@x/core';
import {
  checkBytes,
  checkLimit,
  decodeRune,
  RUNE_INCOMPLETE,
  runeCodePoint,
  runeSize,
  unexpectedEnd,
} from '@x/core/internal';
import {
  checkCount,
  checkEncoding,
  type Needle,
  needleBytes,
  type TextEncoding,
} from '../arguments.ts';
import { decodeText, decodeUtf8 } from '../codec/decode-text.ts';
import { cloneRange, viewRange } from '../codec/ranges.ts';
import { badPrefix, type LengthPrefix } from '../length-prefix.ts';
import { NumberReads } from './number-reads.ts';

const ZERO = /* @__PURE__ */ Uint8Array.of(0);

/**
 * The reading half of a `ByteBuf`: take this type to write one decoder for a buffer, a cursor and a
 * stream's look-ahead. Each read consumes its bytes. One that needs more than there are throws
 * `UnexpectedEndError`, and a read that throws consumes nothing.
 */
export abstract class ReadableBuf extends NumberReads {
  /** Passes over exactly `length` bytes. */
  skip(length: number): void {
    checkCount('length', length);
    this.checkReadable(length);
    this.advance(length);
  }

  /** Reads exactly `length` bytes, as a copy. */
  readBytes(length: number): Bytes {
    const at = this.takeCounted('length', length);
    return cloneRange(this.data, at, at + length);
  }

  /**
   * Reads exactly `length` bytes, as a view of the memory that they are in. A view of a `ByteBuf`
   * expires at its next write, compaction or release: see `ByteBuf.view`.
   */
  readView(length: number): Bytes {
    const at = this.takeCounted('length', length);
    return viewRange(this.data, at, at + length);
  }

  /** Reads `max` bytes, or as many as there are, as a copy. */
  readUpTo(max: number): Bytes {
    return this.readBytes(Math.min(checkLimit('max', max), this.readableBytes));
  }

  /** Reads into `target` until that is full or no bytes are left. Returns how many it read. */
  readInto(target: Uint8Array): number {
    checkBytes('target', target);
    const length = Math.min(target.length, this.readableBytes);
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
    if (encoding === undefined && typeof byteLength === 'number' && byteLength > 0) {
      const at = this.pos;
      const next = at + byteLength;
      if (next <= this.end && next <= this.data.length && (byteLength | 0) === byteLength) {
        const text = decodeUtf8(this.data, at, next);
        this.pos = next;
        return text;
      }
    }
    return this.takeText(byteLength, encoding);
  }

  /** Reads text up to a zero byte, which is consumed and left out. */
  readCString(encoding?: TextEncoding): string {
    const text = this.readString(this.lengthBefore(ZERO, 'The zero-terminated string'), encoding);
    this.advance(1);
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
        return decodeUtf8(data, pos + 1, next);
      }
    }
    return this.takePrefixedText(prefix, encoding);
  }

  /**
   * Reads one UTF-8 code point. Invalid bytes give U+FFFD. A sequence that is valid so far but cut
   * short is `UnexpectedEndError`, as the rest may yet come.
   */
  readCodePoint(): number {
    let rune = RUNE_INCOMPLETE;
    if (this.pos < this.end && this.end <= this.data.length)
      rune = decodeRune(this.data, this.pos, this.end, false);
    if (rune === RUNE_INCOMPLETE) {
      this.checkReadable(1);
      const ahead = this.lookAhead(Math.min(this.readableBytes, 4));
      rune = decodeRune(ahead, 0, ahead.length, false);
      if (rune === RUNE_INCOMPLETE)
        throw unexpectedEnd('The code point', ahead.length + 1, ahead.length);
    }
    this.take(runeSize(rune));
    return runeCodePoint(rune);
  }

  /** Consumes a length prefix if all of its payload is there, and returns the length. */
  protected takePrefix(prefix: LengthPrefix): number {
    const available = this.readableBytes;
    const length = prefix === 'varint' ? this.readVarUint() : this.readFixedLength(prefix);
    if (length > this.readableBytes) throw this.putPrefixBack(available, length);
    return length;
  }

  /** `take` for a count that the user gave. */
  private takeCounted(name: string, count: number): number {
    checkCount(name, count);
    if (count === 0) this.checkOpen();
    return this.take(count);
  }

  private putPrefixBack(available: number, length: number): Error {
    const prefixSize = available - this.readableBytes;
    this.advance(-prefixSize);
    return unexpectedEnd('The length-prefixed read', prefixSize + length, available);
  }

  /** `readString` with all of its checks, which are too many to inline into a caller's loop. */
  private takeText(byteLength: number, encoding: TextEncoding = 'utf8'): string {
    checkEncoding(encoding);
    const at = this.takeCounted('byteLength', byteLength);
    try {
      return decodeText(this.data, at, at + byteLength, encoding);
    } catch (error) {
      // The text is longer than a string can be.
      this.advance(-byteLength);
      throw error;
    }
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
      this.advance(this.readableBytes - available);
      throw error;
    }
  }

  private readFixedLength(prefix: Exclude<LengthPrefix, 'varint'>): number {
    switch (prefix) {
      case 'uint8':
        return this.readUint8();
      case 'uint16':
        return this.readUint16();
      case 'uint16LE':
        return this.readUint16LE();
      case 'uint24':
        return this.readUint24();
      case 'uint24LE':
        return this.readUint24LE();
      case 'uint32':
        return this.readUint32();
      case 'uint32LE':
        return this.readUint32LE();
      default:
        throw badPrefix(prefix);
    }
  }

  private lengthBefore(needle: Uint8Array, what: string): number {
    this.checkOpen();
    const from = this.pos - this.base;
    const index = this.search(needle, from);
    if (index < 0) throw unexpectedEnd(what, this.readableBytes + 1, this.readableBytes);
    return index - from;
  }
}
