import { checkBytes } from '@x/core/internal';
import { checkCount } from '../arguments.ts';
import { NumberWrites } from './number-writes.ts';
import {
  checkInt,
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

/** A number is put together here, as its place may lie across the parts of a composite. */
const staged = /* @__PURE__ */ new Uint8Array(8);

/** Writes over bytes that are already there, which move no index. */
export abstract class NumberSets extends NumberWrites {
  /** Replaces the bytes at `index`. `RangeError` if they would reach past `writerIndex`. */
  setBytes(index: number, bytes: Uint8Array): this {
    checkBytes('bytes', bytes);
    return this.replace(index, bytes, bytes.length);
  }

  /** `writeUint8` over the bytes at `index`, as `setBytes` does. */
  setUint8(index: number, value: number): this {
    checkUint(value, 0xff);
    staged[0] = value;
    return this.replace(index, staged, 1);
  }

  /** `writeInt8` over the bytes at `index`, as `setBytes` does. */
  setInt8(index: number, value: number): this {
    checkInt(value, 24);
    staged[0] = value;
    return this.replace(index, staged, 1);
  }

  /** `writeUint16` over the bytes at `index`, as `setBytes` does. */
  setUint16(index: number, value: number): this {
    checkUint(value, 0xffff);
    store16(staged, 0, value);
    return this.replace(index, staged, 2);
  }

  /** `writeUint16LE` over the bytes at `index`, as `setBytes` does. */
  setUint16LE(index: number, value: number): this {
    checkUint(value, 0xffff);
    store16LE(staged, 0, value);
    return this.replace(index, staged, 2);
  }

  /** `writeInt16` over the bytes at `index`, as `setBytes` does. */
  setInt16(index: number, value: number): this {
    checkInt(value, 16);
    store16(staged, 0, value);
    return this.replace(index, staged, 2);
  }

  /** `writeInt16LE` over the bytes at `index`, as `setBytes` does. */
  setInt16LE(index: number, value: number): this {
    checkInt(value, 16);
    store16LE(staged, 0, value);
    return this.replace(index, staged, 2);
  }

  /** `writeUint24` over the bytes at `index`, as `setBytes` does. */
  setUint24(index: number, value: number): this {
    checkUint(value, 0xff_ffff);
    store24(staged, 0, value);
    return this.replace(index, staged, 3);
  }

  /** `writeUint24LE` over the bytes at `index`, as `setBytes` does. */
  setUint24LE(index: number, value: number): this {
    checkUint(value, 0xff_ffff);
    store24LE(staged, 0, value);
    return this.replace(index, staged, 3);
  }

  /** `writeInt24` over the bytes at `index`, as `setBytes` does. */
  setInt24(index: number, value: number): this {
    checkInt(value, 8);
    store24(staged, 0, value);
    return this.replace(index, staged, 3);
  }

  /** `writeInt24LE` over the bytes at `index`, as `setBytes` does. */
  setInt24LE(index: number, value: number): this {
    checkInt(value, 8);
    store24LE(staged, 0, value);
    return this.replace(index, staged, 3);
  }

  /** `writeUint32` over the bytes at `index`, as `setBytes` does. */
  setUint32(index: number, value: number): this {
    checkUint(value, 0xffff_ffff);
    store32(staged, 0, value);
    return this.replace(index, staged, 4);
  }

  /** `writeUint32LE` over the bytes at `index`, as `setBytes` does. */
  setUint32LE(index: number, value: number): this {
    checkUint(value, 0xffff_ffff);
    store32LE(staged, 0, value);
    return this.replace(index, staged, 4);
  }

  /** `writeInt32` over the bytes at `index`, as `setBytes` does. */
  setInt32(index: number, value: number): this {
    checkInt(value, 0);
    store32(staged, 0, value);
    return this.replace(index, staged, 4);
  }

  /** `writeInt32LE` over the bytes at `index`, as `setBytes` does. */
  setInt32LE(index: number, value: number): this {
    checkInt(value, 0);
    store32LE(staged, 0, value);
    return this.replace(index, staged, 4);
  }

  /** `writeUint64` over the bytes at `index`, as `setBytes` does. */
  setUint64(index: number, value: number): this {
    stageSafe(value, false);
    store64(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeUint64LE` over the bytes at `index`, as `setBytes` does. */
  setUint64LE(index: number, value: number): this {
    stageSafe(value, false);
    store64LE(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeInt64` over the bytes at `index`, as `setBytes` does. */
  setInt64(index: number, value: number): this {
    stageSafe(value, true);
    store64(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeInt64LE` over the bytes at `index`, as `setBytes` does. */
  setInt64LE(index: number, value: number): this {
    stageSafe(value, true);
    store64LE(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeBigUint64` over the bytes at `index`, as `setBytes` does. */
  setBigUint64(index: number, value: bigint): this {
    stageBig(value, false);
    store64(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeBigUint64LE` over the bytes at `index`, as `setBytes` does. */
  setBigUint64LE(index: number, value: bigint): this {
    stageBig(value, false);
    store64LE(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeBigInt64` over the bytes at `index`, as `setBytes` does. */
  setBigInt64(index: number, value: bigint): this {
    stageBig(value, true);
    store64(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeBigInt64LE` over the bytes at `index`, as `setBytes` does. */
  setBigInt64LE(index: number, value: bigint): this {
    stageBig(value, true);
    store64LE(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeFloat32` over the bytes at `index`, as `setBytes` does. */
  setFloat32(index: number, value: number): this {
    const bits = float32Bits(value);
    store32(staged, 0, bits);
    return this.replace(index, staged, 4);
  }

  /** `writeFloat32LE` over the bytes at `index`, as `setBytes` does. */
  setFloat32LE(index: number, value: number): this {
    const bits = float32Bits(value);
    store32LE(staged, 0, bits);
    return this.replace(index, staged, 4);
  }

  /** `writeFloat64` over the bytes at `index`, as `setBytes` does. */
  setFloat64(index: number, value: number): this {
    stageFloat64(value);
    store64(staged, 0);
    return this.replace(index, staged, 8);
  }

  /** `writeFloat64LE` over the bytes at `index`, as `setBytes` does. */
  setFloat64LE(index: number, value: number): this {
    stageFloat64(value);
    store64LE(staged, 0);
    return this.replace(index, staged, 8);
  }

  private replace(index: number, bytes: Uint8Array, length: number): this {
    checkCount('index', index);
    this.checkOpen();
    if (index + length > this.written()) {
      const what = `${length} bytes at index ${index}`;
      throw new RangeError(`${what} would reach past the writerIndex of ${this.written()}`);
    }
    this.overwrite(index, bytes, length);
    return this;
  }
}
