import { badNumber, wrongType } from '@x/core/internal';
import { scratch } from './load.ts';

/** The error for a value that is no integer from `min` to `max`. */
function misfit(value: unknown, min: number | bigint, max: number | bigint): Error {
  return badNumber('value', `an integer from ${min} to ${max}`, value);
}

/** Accepts an unsigned integer. `max` is 2^bits - 1, with at most 32 bits. */
export function checkUint(value: number, max: number): void {
  if (typeof value !== 'number' || (value & max) >>> 0 !== value) throw misfit(value, 0, max);
}

/** Accepts a signed integer that has `unusedBits` fewer than 32. */
export function checkInt(value: number, unusedBits: number): void {
  if (typeof value !== 'number' || (value << unusedBits) >> unusedBits !== value) {
    throw misfit(value, -0x8000_0000 >> unusedBits, 0x7fff_ffff >> unusedBits);
  }
}

export function checkFloat(value: number): void {
  if (typeof value !== 'number') throw wrongType('value', 'a number', value);
}

/** Accepts a safe integer, and gives it back. */
export function checkSafe(value: number, signed: boolean): number {
  if (Number.isSafeInteger(value) && (signed || value >= 0)) return value;
  throw misfit(value, signed ? Number.MIN_SAFE_INTEGER : 0, Number.MAX_SAFE_INTEGER);
}

/** Accepts a bigint of 64 bits, and gives it back. */
export function checkBig(value: bigint, signed: boolean): bigint {
  if (typeof value !== 'bigint') throw wrongType('value', 'a bigint', value);
  if ((signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) === value) return value;
  const range = signed ? '-2^63 to 2^63 - 1' : '0 to 2^64 - 1';
  throw new RangeError(`value must be from ${range}, got ${value}n`);
}

/** Checks a safe integer and leaves its 64 bits in the scratch view. */
export function stageSafe(value: number, signed: boolean): void {
  scratch.setInt32(0, Math.floor(checkSafe(value, signed) / 2 ** 32));
  scratch.setInt32(4, value);
}

/** Checks a bigint and leaves its 64 bits in the scratch view. */
export function stageBig(value: bigint, signed: boolean): void {
  scratch.setBigUint64(0, checkBig(value, signed));
}

/** Checks a number and leaves its 64 bits in the scratch view. */
export function stageFloat64(value: number): void {
  checkFloat(value);
  scratch.setFloat64(0, value);
}

/** The bits of the nearest 32-bit float. A finite value must not round to an infinity. */
export function float32Bits(value: number): number {
  checkFloat(value);
  if (!Number.isFinite(Math.fround(value)) && Number.isFinite(value)) {
    throw badNumber('value', 'within the range of a 32-bit float', value);
  }
  scratch.setFloat32(0, value);
  return scratch.getInt32(0);
}
