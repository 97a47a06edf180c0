import { checkBytes } from '@x/core/internal';
import { checkCount } from '../arguments.ts';
import { NumberWrites } from './number-writes.ts';

/** Writes over bytes that are already there, which move no index. */
export abstract class NumberSets extends NumberWrites {
  /** Replaces the bytes at `index`. `RangeError` if they would reach past `writerIndex`. */
  setBytes(index: number, bytes: Uint8Array): this {
    checkBytes('bytes', bytes);
    this.checkReplaceable(index, bytes.length);
    this.overwrite(index, bytes, 0, bytes.length);
    return this;
  }

  /** `writeUint8` over the bytes at `index`, as `setBytes` does. */
  setUint8(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint8(value));
  }

  /** `writeInt8` over the bytes at `index`, as `setBytes` does. */
  setInt8(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt8(value));
  }

  /** `writeUint16` over the bytes at `index`, as `setBytes` does. */
  setUint16(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint16(value));
  }

  /** `writeUint16LE` over the bytes at `index`, as `setBytes` does. */
  setUint16LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint16LE(value));
  }

  /** `writeInt16` over the bytes at `index`, as `setBytes` does. */
  setInt16(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt16(value));
  }

  /** `writeInt16LE` over the bytes at `index`, as `setBytes` does. */
  setInt16LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt16LE(value));
  }

  /** `writeUint24` over the bytes at `index`, as `setBytes` does. */
  setUint24(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint24(value));
  }

  /** `writeUint24LE` over the bytes at `index`, as `setBytes` does. */
  setUint24LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint24LE(value));
  }

  /** `writeInt24` over the bytes at `index`, as `setBytes` does. */
  setInt24(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt24(value));
  }

  /** `writeInt24LE` over the bytes at `index`, as `setBytes` does. */
  setInt24LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt24LE(value));
  }

  /** `writeUint32` over the bytes at `index`, as `setBytes` does. */
  setUint32(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint32(value));
  }

  /** `writeUint32LE` over the bytes at `index`, as `setBytes` does. */
  setUint32LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint32LE(value));
  }

  /** `writeInt32` over the bytes at `index`, as `setBytes` does. */
  setInt32(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt32(value));
  }

  /** `writeInt32LE` over the bytes at `index`, as `setBytes` does. */
  setInt32LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt32LE(value));
  }

  /** `writeUint64` over the bytes at `index`, as `setBytes` does. */
  setUint64(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint64(value));
  }

  /** `writeUint64LE` over the bytes at `index`, as `setBytes` does. */
  setUint64LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeUint64LE(value));
  }

  /** `writeInt64` over the bytes at `index`, as `setBytes` does. */
  setInt64(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt64(value));
  }

  /** `writeInt64LE` over the bytes at `index`, as `setBytes` does. */
  setInt64LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeInt64LE(value));
  }

  /** `writeBigUint64` over the bytes at `index`, as `setBytes` does. */
  setBigUint64(index: number, value: bigint): this {
    return this.replace(index, this.stage().writeBigUint64(value));
  }

  /** `writeBigUint64LE` over the bytes at `index`, as `setBytes` does. */
  setBigUint64LE(index: number, value: bigint): this {
    return this.replace(index, this.stage().writeBigUint64LE(value));
  }

  /** `writeBigInt64` over the bytes at `index`, as `setBytes` does. */
  setBigInt64(index: number, value: bigint): this {
    return this.replace(index, this.stage().writeBigInt64(value));
  }

  /** `writeBigInt64LE` over the bytes at `index`, as `setBytes` does. */
  setBigInt64LE(index: number, value: bigint): this {
    return this.replace(index, this.stage().writeBigInt64LE(value));
  }

  /** `writeFloat32` over the bytes at `index`, as `setBytes` does. */
  setFloat32(index: number, value: number): this {
    return this.replace(index, this.stage().writeFloat32(value));
  }

  /** `writeFloat32LE` over the bytes at `index`, as `setBytes` does. */
  setFloat32LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeFloat32LE(value));
  }

  /** `writeFloat64` over the bytes at `index`, as `setBytes` does. */
  setFloat64(index: number, value: number): this {
    return this.replace(index, this.stage().writeFloat64(value));
  }

  /** `writeFloat64LE` over the bytes at `index`, as `setBytes` does. */
  setFloat64LE(index: number, value: number): this {
    return this.replace(index, this.stage().writeFloat64LE(value));
  }

  /** An empty buffer to put a number together in, as its place may lie across two parts. */
  protected abstract stage(): NumberSets;

  private replace(index: number, staged: NumberSets): this {
    this.checkReplaceable(index, staged.written());
    this.overwrite(index, staged.data, staged.base, staged.end);
    return this;
  }

  private checkReplaceable(index: number, length: number): void {
    checkCount('index', index);
    this.checkOpen();
    if (index + length > this.written()) {
      const what = `${length} bytes at index ${index}`;
      throw new RangeError(`${what} would reach past the writerIndex of ${this.written()}`);
    }
  }
}
