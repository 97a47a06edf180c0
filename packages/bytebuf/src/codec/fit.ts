import { badNumber, wrongType } from '@x/core/internal';

/** The error for a value that is no unsigned integer of `bits`. */
export function notUint(value: unknown, bits: number): Error {
  return badNumber('value', `an integer from 0 to ${2 ** bits - 1}`, value);
}

/** The error for a value that is no signed integer of `bits`. */
export function notInt(value: unknown, bits: number): Error {
  const half = 2 ** (bits - 1);
  return badNumber('value', `an integer from ${-half} to ${half - 1}`, value);
}

export function notNumber(value: unknown): TypeError {
  return wrongType('value', 'a number', value);
}

/** The error for a stored integer that a number cannot hold. */
export function inexact(index: number): RangeError {
  return new RangeError(
    `The integer at offset ${index} is not a safe integer; read it as a bigint`,
  );
}

/** Returns `value`, which was stored at `index`, if it is a safe integer. */
export function exactAt(index: number, value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw inexact(index);
}

export function checkUint(value: number, bits: number): number {
  if (typeof value === 'number' && (value << (32 - bits)) >>> (32 - bits) === value) return value;
  throw notUint(value, bits);
}

export function checkInt(value: number, bits: number): number {
  if (typeof value === 'number' && (value << (32 - bits)) >> (32 - bits) === value) return value;
  throw notInt(value, bits);
}

export function checkNumber(value: number): number {
  if (typeof value === 'number') return value;
  throw notNumber(value);
}

/** Accepts any number but a finite one that would round to an infinity. */
export function checkFloat32(value: number): number {
  if (
    typeof value !== 'number' ||
    (Number.isFinite(value) && !Number.isFinite(Math.fround(value)))
  ) {
    throw badNumber('value', 'a number within the range of a 32-bit float', value);
  }
  return value;
}

/** Returns `value` if it is a safe integer. */
export function checkSafe(value: number, signed: boolean): number {
  if (Number.isSafeInteger(value) && (signed || value >= 0)) return value;
  throw badNumber('value', signed ? 'a safe integer' : 'a safe integer of 0 or more', value);
}

/** Returns `value` if it is a bigint of 64 bits. */
export function checkBig(value: bigint, signed: boolean): bigint {
  if (typeof value !== 'bigint') throw wrongType('value', 'a bigint', value);
  if ((signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) === value) return value;
  const range = signed ? '-2^63 to 2^63 - 1' : '0 to 2^64 - 1';
  throw new RangeError(`value must be from ${range}, got ${value}n`);
}
