import type { WaitOptions } from '../contract.ts';
import { checkAttached, detachedError } from './bytes.ts';

/** Names a value in an error message without dumping it. */
function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return `an instance of ${value.constructor?.name ?? 'Object'}`;
}

/** "`name` must be `expected`, got `value`." */
export function wrongType(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${expected}, got ${describeValue(value)}`);
}

/** For an argument that should be a number in some range: `TypeError` if it is no number at all. */
export function badNumber(name: string, expected: string, value: unknown): RangeError | TypeError {
  if (typeof value !== 'number') return wrongType(name, expected, value);
  return new RangeError(`${name} must be ${expected}, got ${value}`);
}

/** Returns `value` if it is a number of milliseconds from 0 to `Infinity`. */
export function checkDuration(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw badNumber(name, 'a number of milliseconds, 0 or more', value);
}

/** Returns `value` if it is a safe integer from `min` to `max`. */
export function checkInteger(
  name: string,
  value: unknown,
  min = 0,
  max: number = Infinity,
): number {
  if (Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max) {
    return value as number;
  }
  throw badInteger(name, value, min, max);
}

// Apart, so that the check is small enough to be inlined.
function badInteger(name: string, value: unknown, min: number, max: number): Error {
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  return badNumber(name, `an integer ${range}`, value);
}

/** Like {@link checkInteger}, and `Infinity` is accepted too. */
export function checkLimit(name: string, value: unknown, min = 0): number {
  return value === Infinity ? value : checkInteger(name, value, min);
}

/** Accepts a `Uint8Array` or `Buffer`, from any realm, that still has its memory, and the `length` that it had. */
export function checkBytes(name: string, value: unknown, length = 0): asserts value is Uint8Array {
  const isBytes =
    value instanceof Uint8Array || Object.prototype.toString.call(value) === '[object Uint8Array]';
  if (!isBytes) throw wrongType(name, 'a Uint8Array', value);
  if ((value as Uint8Array).length === 0) checkAttached(name, value as Uint8Array);
  if ((value as Uint8Array).length < length) throw detachedError(name);
}

/** Accepts an `AbortSignal`, from any realm. */
export function checkSignal(name: string, value: unknown): asserts value is AbortSignal {
  const signal = value as Partial<AbortSignal> | null | undefined;
  if (typeof signal?.addEventListener !== 'function' || typeof signal.aborted !== 'boolean') {
    throw wrongType(name, 'an AbortSignal', value);
  }
}

/** Accepts an options object. A signal in its place would otherwise be ignored silently. */
export function checkOptions(options: unknown): void {
  if (typeof options !== 'object' || options === null || 'aborted' in options) {
    throw wrongType('options', 'an object of options', options);
  }
}

/** Checks the types in `options`, not whether its signal has aborted. */
export function checkWaitOptions(options: WaitOptions | undefined): void {
  if (options === undefined) return;
  checkOptions(options);
  if (options.signal !== undefined) checkSignal('signal', options.signal);
  if (options.timeout !== undefined) checkDuration('timeout', options.timeout);
}

/** Returns `value`, an option that must be of `type` unless it was left out. */
export function checkOptional<T>(
  name: string,
  value: T,
  type: 'boolean' | 'function' | 'AbortSignal',
): T {
  if (value === undefined || typeof value === type) return value;
  if (type !== 'AbortSignal') throw wrongType(name, `a ${type}`, value);
  checkSignal(name, value);
  return value;
}
