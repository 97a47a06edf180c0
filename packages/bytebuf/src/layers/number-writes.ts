import { checkBig, checkFloat32, checkSafe, notInt, notNumber, notUint } from '../codec/fit.ts';
import { storeSmallVarint, storeVarint, varintSize } from '../codec/varint.ts';
import { NumberGets } from './number-gets.ts';

// Each check is spelled out, not called: an engine inlines only so much into a caller's loop, and
// a record's worth of these methods just fits.

/** Writes of numbers. A value that does not fit its type is `RangeError`, and nothing is written. */
export abstract class NumberWrites extends NumberGets {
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
    if (typeof value !== 'number' || (value & 0xff_ffff) !== value) throw notUint(value, 24);
    return this.put24(value, false);
  }

  /** Writes an unsigned 24-bit little-endian integer. */
  writeUint24LE(value: number): this {
    if (typeof value !== 'number' || (value & 0xff_ffff) !== value) throw notUint(value, 24);
    return this.put24(value, true);
  }

  /** Writes a signed 24-bit big-endian integer. */
  writeInt24(value: number): this {
    if (typeof value !== 'number' || (value << 8) >> 8 !== value) throw notInt(value, 24);
    return this.put24(value, false);
  }

  /** Writes a signed 24-bit little-endian integer. */
  writeInt24LE(value: number): this {
    if (typeof value !== 'number' || (value << 8) >> 8 !== value) throw notInt(value, 24);
    return this.put24(value, true);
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
    return this.put64(checkSafe(value, false), false);
  }

  /** Writes a safe integer as an unsigned 64-bit little-endian integer. */
  writeUint64LE(value: number): this {
    return this.put64(checkSafe(value, false), true);
  }

  /** Writes a safe integer as a signed 64-bit big-endian integer. */
  writeInt64(value: number): this {
    return this.put64(checkSafe(value, true), false);
  }

  /** Writes a safe integer as a signed 64-bit little-endian integer. */
  writeInt64LE(value: number): this {
    return this.put64(checkSafe(value, true), true);
  }

  /** Writes a bigint as an unsigned 64-bit big-endian integer. */
  writeBigUint64(value: bigint): this {
    checkBig(value, false);
    const at = this.claim(8);
    this.dataView!.setBigUint64(at, value);
    return this;
  }

  /** Writes a bigint as an unsigned 64-bit little-endian integer. */
  writeBigUint64LE(value: bigint): this {
    checkBig(value, false);
    const at = this.claim(8);
    this.dataView!.setBigUint64(at, value, true);
    return this;
  }

  /** Writes a bigint as a signed 64-bit big-endian integer. */
  writeBigInt64(value: bigint): this {
    checkBig(value, true);
    const at = this.claim(8);
    this.dataView!.setBigInt64(at, value);
    return this;
  }

  /** Writes a bigint as a signed 64-bit little-endian integer. */
  writeBigInt64LE(value: bigint): this {
    checkBig(value, true);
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
    if (Math.abs(checkSafe(value, true)) >= 2 ** 52) return this.writeBigVarInt(BigInt(value));
    return this.writeVarUint(value < 0 ? -2 * value - 1 : 2 * value);
  }

  /** Writes a bigint as a varint. For protobuf's `int64`, pass `BigInt.asUintN(64, value)`. */
  writeBigVarUint(value: bigint): this {
    const high = Number(checkBig(value, false) >> 28n);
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
    return this.writeBigVarUint((checkBig(value, true) << 1n) ^ (value >> 63n));
  }

  private putVarint(value: number): this {
    const at = this.claim(varintSize(checkSafe(value, false)));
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
}
