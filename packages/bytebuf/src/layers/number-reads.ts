import { DecodeError } from '@x/core';
import { unexpectedEnd } from '@x/core/internal';
import { ByteWindow } from './byte-window.ts';
import {
  load32,
  load32LE,
  load64,
  load64LE,
  loadInt32,
  loadInt32LE,
  loadUint16,
  loadUint16LE,
  loadUint24,
  loadUint24LE,
  toInt64,
  toUint64,
} from '../codec/load.ts';
import { dataViewOf, WORTH_A_DATA_VIEW } from '../codec/ranges.ts';
import {
  decodeBigVarint,
  decodeVarint,
  decodeZigzag,
  MAX_VARINT_SIZE,
  scanVarint,
  VARINT_INCOMPLETE,
  VARINT_OVERFLOW,
} from '../codec/varint.ts';

/** The error for a stored integer that a number cannot hold. */
export function inexact(index: number): RangeError {
  return new RangeError(
    `The integer at offset ${index} is not a safe integer; read it as a bigint`,
  );
}

/** The reads of numbers. */
export abstract class NumberReads extends ByteWindow {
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
    return dataView === undefined ? this.loadDouble(at, load64) : dataView.getFloat64(at);
  }

  /** Reads a 64-bit little-endian float. */
  readFloat64LE(): number {
    const at = this.take(8);
    const { dataView } = this;
    return dataView === undefined ? this.loadDouble(at, load64LE) : dataView.getFloat64(at, true);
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

  /** Returns `value`, just read from `size` bytes, or puts them back and throws. */
  private exact(value: number, size: number): number {
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    this.advance(-size);
    throw inexact(this.pos - this.base);
  }

  /** A 64-bit float without a `DataView`, which it makes if enough bytes follow to repay that. */
  private loadDouble(at: number, load: typeof load64): number {
    if (this.end - at >= WORTH_A_DATA_VIEW) this.dataView = dataViewOf(this.data);
    return load(this.data, at).getFloat64(0);
  }

  private takeVarint(decode: typeof decodeVarint): number {
    const size = this.nextVarintSize();
    const at = this.take(size);
    return this.exact(decode(this.data, at, size), size);
  }

  private nextVarintSize(): number {
    const size = scanVarint(this.data, this.pos, this.end);
    return size > 0 ? size : this.nextVarintSizePastWindow();
  }

  private nextVarintSizePastWindow(): number {
    this.checkReadable(1);
    const ahead = this.lookAhead(Math.min(this.readableBytes, MAX_VARINT_SIZE));
    const size = scanVarint(ahead, 0, ahead.length);
    if (size === VARINT_INCOMPLETE)
      throw unexpectedEnd('The varint', ahead.length + 1, ahead.length);
    if (size === VARINT_OVERFLOW) {
      const offset = this.pos - this.base;
      throw new DecodeError(`The varint at offset ${offset} has more than 64 bits`, { offset });
    }
    return size;
  }
}
