import { checkLimit, checkOptions, overLimit } from '@x/core/internal';

/** Options of a `ByteBuf` or `CompositeByteBuf`. */
export interface ByteBufOptions {
  /** The most bytes it may hold, consumed ones included. Then `LimitError`. Default 2 GiB - 1. */
  maxCapacity?: number | undefined;
}

export const DEFAULT_MAX_CAPACITY = 0x7fff_ffff;

export function maxCapacityOf(options: ByteBufOptions | undefined): number {
  if (options === undefined) return DEFAULT_MAX_CAPACITY;
  checkOptions(options);
  const { maxCapacity = DEFAULT_MAX_CAPACITY } = options;
  return checkLimit('maxCapacity', maxCapacity);
}

export function checkCapacity(needed: number, maxCapacity: number): void {
  if (needed > maxCapacity) {
    throw overLimit(`A buffer of ${needed} bytes`, maxCapacity, 'maxCapacity');
  }
}

/** The least power of two that is `size` or more. */
export function nextPowerOfTwo(size: number): number {
  let power = 1;
  while (power < size) power *= 2;
  return power;
}
