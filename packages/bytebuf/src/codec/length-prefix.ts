import { wrongType } from '@x/core/internal';
import { storeVarint, varintSize } from './varint.ts';

/** How a length is stored in front of its payload. It counts the payload's bytes only. */
export type LengthPrefix =
  'uint8' | 'uint16' | 'uint16LE' | 'uint24' | 'uint24LE' | 'uint32' | 'uint32LE' | 'varint';

export function badPrefix(prefix: unknown): TypeError {
  const names = "'uint8', 'uint16', 'uint24', 'uint32', one of the last three with LE, or 'varint'";
  return wrongType('prefix', names, prefix);
}

/** How many bytes `prefix` takes to hold `length`. `RangeError` if it cannot. */
export function prefixSize(prefix: LengthPrefix, length: number): number {
  if (prefix === 'varint') return varintSize(length);
  const size = fixedSize(prefix);
  if (length <= 0xffff_ffff >>> (32 - 8 * size)) return size;
  throw new RangeError(`A length of ${length} does not fit the prefix '${prefix}'`);
}

/** Stores `length` in the `size` bytes that {@link prefixSize} gave. */
export function storePrefix(
  bytes: Uint8Array,
  at: number,
  size: number,
  prefix: LengthPrefix,
  length: number,
): void {
  if (size === 1) bytes[at] = length;
  else if (prefix === 'varint') storeVarint(bytes, at, length);
  else if (prefix.endsWith('LE')) for (let i = 0; i < size; i++) bytes[at + i] = length >>> (8 * i);
  else for (let i = 0; i < size; i++) bytes[at + size - 1 - i] = length >>> (8 * i);
}

function fixedSize(prefix: Exclude<LengthPrefix, 'varint'>): number {
  switch (prefix) {
    case 'uint8':
      return 1;
    case 'uint16':
    case 'uint16LE':
      return 2;
    case 'uint24':
    case 'uint24LE':
      return 3;
    case 'uint32':
    case 'uint32LE':
      return 4;
    default:
      throw badPrefix(prefix);
  }
}
