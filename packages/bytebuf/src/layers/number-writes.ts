import {
  checkBig,
  checkFloat,
  checkInt,
  checkSafe,
  checkUint,
  float32Bits,
  stageBig,
  stageFloat64,
  stageSafe,
} from '../codec/fit.ts';
import {
  store16,
  store16LE,
  store24,
  store24LE,
  store32,
  store32LE,
  store64,
  store64LE,
} from '../codec/store.ts';
import { storeVarint, varintSize } from '../codec/varint.ts';
import { NumberGets } from './number-gets.ts';

/** Writes of numbers. A value that does not fit its type is `RangeError`, and nothing is written. */
export abstract class NumberWrites extends NumberGets {
  /** Writes an unsigned 8-bit integer. */
  writeUint8(value: number): this {
    checkUint(value, 0xff);
    const at = this.claim(1);
    this.data[at] = value;
    return this;
  }

  /** Writes a signed 8-bit integer. */
  writeInt8(value: number): this {
    checkInt(value, 24);
    const at = this.claim(1);
    this.data[at] = value;
    return this;
  }

  /** Writes an unsigned 16-bit big-endian integer. */
  writeUint16(value: number): this {
    checkUint(value, 0xffff);
    const at = this.claim(2);
    store16(this.data, at, value);
    return this;
  }

  /** Writes an unsigned 16-bit little-endian integer. */
  writeUint16LE(value: number): this {
    checkUint(value, 0xffff);
    const at = this.claim(2);
    store16LE(this.data, at, value);
    return this;
  }

  /** Writes a signed 16-bit big-endian integer. */
  writeInt16(value: number): this {
    checkInt(value, 16);
    const at = this.claim(2);
    store16(this.data, at, value);
    return this;
  }

  /** Writes a signed 16-bit little-endian integer. */
  writeInt16LE(value: number): this {
    checkInt(value, 16);
    const at = this.claim(2);
    store16LE(this.data, at, value);
    return this;
  }

  /** Writes an unsigned 24-bit big-endian integer. */
  writeUint24(value: number): this {
    checkUint(value, 0xff_ffff);
    const at = this.claim(3);
    store24(this.data, at, value);
    return this;
  }

  /** Writes an unsigned 24-bit little-endian integer. */
  writeUint24LE(value: number): this {
    checkUint(value, 0xff_ffff);
    const at = this.claim(3);
    store24LE(this.data, at, value);
    return this;
  }

  /** Writes a signed 24-bit big-endian integer. */
  writeInt24(value: number): this {
    checkInt(value, 8);
    const at = this.claim(3);
    store24(this.data, at, value);
    return this;
  }

  /** Writes a signed 24-bit little-endian integer. */
  writeInt24LE(value: number): this {
    checkInt(value, 8);
    const at = this.claim(3);
    store24LE(this.data, at, value);
    return this;
  }

  /** Writes an unsigned 32-bit big-endian integer. */
  writeUint32(value: number): this {
    checkUint(value, 0xffff_ffff);
    const at = this.claim(4);
    store32(this.data, at, value);
    return this;
  }

  /** Writes an unsigned 32-bit little-endian integer. */
  writeUint32LE(value: number): this {
    checkUint(value, 0xffff_ffff);
    const at = this.claim(4);
    store32LE(this.data, at, value);
    return this;
  }

  /** Writes a signed 32-bit big-endian integer. */
  writeInt32(value: number): this {
    checkInt(value, 0);
    const at = this.claim(4);
    store32(this.data, at, value);
    return this;
  }

  /** Writes a signed 32-bit little-endian integer. */
  writeInt32LE(value: number): this {
    checkInt(value, 0);
    const at = this.claim(4);
    store32LE(this.data, at, value);
    return this;
  }

  /** Writes a safe integer as an unsigned 64-bit big-endian integer. */
  writeUint64(value: number): this {
    stageSafe(value, false);
    const at = this.claim(8);
    store64(this.data, at);
    return this;
  }

  /** Writes a safe integer as an unsigned 64-bit little-endian integer. */
  writeUint64LE(value: number): this {
    stageSafe(value, false);
    const at = this.claim(8);
    store64LE(this.data, at);
    return this;
  }

  /** Writes a safe integer as a signed 64-bit big-endian integer. */
  writeInt64(value: number): this {
    stageSafe(value, true);
    const at = this.claim(8);
    store64(this.data, at);
    return this;
  }

  /** Writes a safe integer as a signed 64-bit little-endian integer. */
  writeInt64LE(value: number): this {
    stageSafe(value, true);
    const at = this.claim(8);
    store64LE(this.data, at);
    return this;
  }

  /** Writes a bigint as an unsigned 64-bit big-endian integer. */
  writeBigUint64(value: bigint): this {
    stageBig(value, false);
    const at = this.claim(8);
    store64(this.data, at);
    return this;
  }

  /** Writes a bigint as an unsigned 64-bit little-endian integer. */
  writeBigUint64LE(value: bigint): this {
    stageBig(value, false);
    const at = this.claim(8);
    store64LE(this.data, at);
    return this;
  }

  /** Writes a bigint as a signed 64-bit big-endian integer. */
  writeBigInt64(value: bigint): this {
    stageBig(value, true);
    const at = this.claim(8);
    store64(this.data, at);
    return this;
  }

  /** Writes a bigint as a signed 64-bit little-endian integer. */
  writeBigInt64LE(value: bigint): this {
    stageBig(value, true);
    const at = this.claim(8);
    store64LE(this.data, at);
    return this;
  }

  /** Writes a 32-bit big-endian float: the nearest one. `RangeError` if `value` is too large. */
  writeFloat32(value: number): this {
    const bits = float32Bits(value);
    const at = this.claim(4);
    store32(this.data, at, bits);
    return this;
  }

  /** Writes a 32-bit little-endian float: the nearest one. `RangeError` if `value` is too large. */
  writeFloat32LE(value: number): this {
    const bits = float32Bits(value);
    const at = this.claim(4);
    store32LE(this.data, at, bits);
    return this;
  }

  /** Writes a 64-bit big-endian float. */
  writeFloat64(value: number): this {
    checkFloat(value);
    const at = this.claim(8);
    if (this.doubles) this.doubles.setFloat64(at, value);
    else this.storeDouble(at, value, store64);
    return this;
  }

  /** Writes a 64-bit little-endian float. */
  writeFloat64LE(value: number): this {
    checkFloat(value);
    const at = this.claim(8);
    if (this.doubles) this.doubles.setFloat64(at, value, true);
    else this.storeDouble(at, value, store64LE);
    return this;
  }

  /** Writes a safe integer of 0 or more as a varint: protobuf's `uint32` and `uint64`. */
  writeVarUint(value: number): this {
    const at = this.claim(varintSize(checkSafe(value, false)));
    storeVarint(this.data, at, value);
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

  private storeDouble(at: number, value: number, store: typeof store64): void {
    this.tryDoubles(this.limit - at);
    stageFloat64(value);
    store(this.data, at);
  }
}
