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
import { BufIndexes } from './buf-indexes.ts';
import { inexact } from './number-reads.ts';

function exactAt(index: number, value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw inexact(index);
}

/** Reads of numbers at an index, which move no index. Past `writerIndex` is `UnexpectedEndError`. */
export abstract class NumberGets extends BufIndexes {
  /** `readUint8` at `index`. No index moves. */
  getUint8(index: number): number {
    const at = this.locate(index, 1);
    return this.data[at]!;
  }

  /** `readInt8` at `index`. No index moves. */
  getInt8(index: number): number {
    const at = this.locate(index, 1);
    return (this.data[at]! << 24) >> 24;
  }

  /** `readUint16` at `index`. No index moves. */
  getUint16(index: number): number {
    const at = this.locate(index, 2);
    return loadUint16(this.data, at);
  }

  /** `readUint16LE` at `index`. No index moves. */
  getUint16LE(index: number): number {
    const at = this.locate(index, 2);
    return loadUint16LE(this.data, at);
  }

  /** `readInt16` at `index`. No index moves. */
  getInt16(index: number): number {
    const at = this.locate(index, 2);
    return (loadUint16(this.data, at) << 16) >> 16;
  }

  /** `readInt16LE` at `index`. No index moves. */
  getInt16LE(index: number): number {
    const at = this.locate(index, 2);
    return (loadUint16LE(this.data, at) << 16) >> 16;
  }

  /** `readUint24` at `index`. No index moves. */
  getUint24(index: number): number {
    const at = this.locate(index, 3);
    return loadUint24(this.data, at);
  }

  /** `readUint24LE` at `index`. No index moves. */
  getUint24LE(index: number): number {
    const at = this.locate(index, 3);
    return loadUint24LE(this.data, at);
  }

  /** `readInt24` at `index`. No index moves. */
  getInt24(index: number): number {
    const at = this.locate(index, 3);
    return (loadUint24(this.data, at) << 8) >> 8;
  }

  /** `readInt24LE` at `index`. No index moves. */
  getInt24LE(index: number): number {
    const at = this.locate(index, 3);
    return (loadUint24LE(this.data, at) << 8) >> 8;
  }

  /** `readUint32` at `index`. No index moves. */
  getUint32(index: number): number {
    const at = this.locate(index, 4);
    return loadInt32(this.data, at) >>> 0;
  }

  /** `readUint32LE` at `index`. No index moves. */
  getUint32LE(index: number): number {
    const at = this.locate(index, 4);
    return loadInt32LE(this.data, at) >>> 0;
  }

  /** `readInt32` at `index`. No index moves. */
  getInt32(index: number): number {
    const at = this.locate(index, 4);
    return loadInt32(this.data, at);
  }

  /** `readInt32LE` at `index`. No index moves. */
  getInt32LE(index: number): number {
    const at = this.locate(index, 4);
    return loadInt32LE(this.data, at);
  }

  /** `readUint64` at `index`. No index moves. */
  getUint64(index: number): number {
    const at = this.locate(index, 8);
    return exactAt(index, toUint64(load64(this.data, at)));
  }

  /** `readUint64LE` at `index`. No index moves. */
  getUint64LE(index: number): number {
    const at = this.locate(index, 8);
    return exactAt(index, toUint64(load64LE(this.data, at)));
  }

  /** `readInt64` at `index`. No index moves. */
  getInt64(index: number): number {
    const at = this.locate(index, 8);
    return exactAt(index, toInt64(load64(this.data, at)));
  }

  /** `readInt64LE` at `index`. No index moves. */
  getInt64LE(index: number): number {
    const at = this.locate(index, 8);
    return exactAt(index, toInt64(load64LE(this.data, at)));
  }

  /** `readBigUint64` at `index`. No index moves. */
  getBigUint64(index: number): bigint {
    const at = this.locate(index, 8);
    return load64(this.data, at).getBigUint64(0);
  }

  /** `readBigUint64LE` at `index`. No index moves. */
  getBigUint64LE(index: number): bigint {
    const at = this.locate(index, 8);
    return load64LE(this.data, at).getBigUint64(0);
  }

  /** `readBigInt64` at `index`. No index moves. */
  getBigInt64(index: number): bigint {
    const at = this.locate(index, 8);
    return load64(this.data, at).getBigInt64(0);
  }

  /** `readBigInt64LE` at `index`. No index moves. */
  getBigInt64LE(index: number): bigint {
    const at = this.locate(index, 8);
    return load64LE(this.data, at).getBigInt64(0);
  }

  /** `readFloat32` at `index`. No index moves. */
  getFloat32(index: number): number {
    const at = this.locate(index, 4);
    return load32(this.data, at).getFloat32(0);
  }

  /** `readFloat32LE` at `index`. No index moves. */
  getFloat32LE(index: number): number {
    const at = this.locate(index, 4);
    return load32LE(this.data, at).getFloat32(0);
  }

  /** `readFloat64` at `index`. No index moves. */
  getFloat64(index: number): number {
    const at = this.locate(index, 8);
    return load64(this.data, at).getFloat64(0);
  }

  /** `readFloat64LE` at `index`. No index moves. */
  getFloat64LE(index: number): number {
    const at = this.locate(index, 8);
    return load64LE(this.data, at).getFloat64(0);
  }
}
