// The one description of length prefixes, for all that reads or writes them.
import { checkOptional, checkOptions, wrongType } from '@x/core/internal';
import { decodeVarint, scanVarint, storeVarint, varintSize } from './varint.ts';

/** How a length is stored in front of its payload: big-endian unless the name ends in LE. */
export type LengthPrefix =
  | 'uint8'
  | 'uint16'
  | 'uint16LE'
  | 'uint24'
  | 'uint24LE'
  | 'uint32'
  | 'uint32LE'
  | 'uint64'
  | 'uint64LE'
  | 'varint';

/** How the length of a frame is stored. */
export interface LengthPrefixOptions {
  /** Its type. Default `'uint32'`. */
  lengthPrefix?: LengthPrefix | undefined;
  /** Whether the length counts its own bytes too. Default `false`. */
  lengthIncludesPrefix?: boolean | undefined;
}

// prettier-ignore
const SIZES: Readonly<Record<LengthPrefix, number>> = {
  uint8: 1, uint16: 2, uint16LE: 2, uint24: 3, uint24LE: 3,
  uint32: 4, uint32LE: 4, uint64: 8, uint64LE: 8, varint: 0,
};

/** `LengthPrefixOptions`, checked and complete, and how to read a length that is stored so. */
export class PrefixFormat {
  declare readonly name: LengthPrefix;
  /** In bytes, or 0 for a varint. */
  declare readonly size: number;
  declare readonly littleEndian: boolean;
  declare readonly countsItself: boolean;

  /** `options` on top of `base`, or of the defaults. */
  static from(options: LengthPrefixOptions, base?: PrefixFormat): PrefixFormat {
    checkOptions(options);
    const { lengthPrefix = base?.name ?? 'uint32', lengthIncludesPrefix = base?.countsItself } =
      options;
    checkOptional('lengthIncludesPrefix', lengthIncludesPrefix, 'boolean');
    return new PrefixFormat(lengthPrefix, lengthIncludesPrefix, 'lengthPrefix');
  }

  /** `argument` is what an error calls `name`. */
  constructor(name: LengthPrefix, countsItself = false, argument = 'prefix') {
    const size = typeof name === 'string' ? SIZES[name] : undefined;
    if (typeof size !== 'number') {
      throw wrongType(argument, `one of ${Object.keys(SIZES).join(', ')}`, name);
    }
    this.name = name;
    this.size = size;
    // Only those that end in LE have eight letters. `endsWith` would cost more than the read.
    this.littleEndian = name.length === 8;
    this.countsItself = countsItself;
  }

  /**
   * How many bytes the prefix at `start` takes: 0 if it does not end by `end`, and negative for a
   * varint of more than 64 bits.
   */
  measure(bytes: Uint8Array, start: number, end: number): number {
    if (this.size === 0) return scanVarint(bytes, start, end);
    return start + this.size <= end ? this.size : 0;
  }

  /**
   * The length of the payload behind the `size` bytes of a prefix: negative if that should count
   * itself and does not. One that a number cannot hold is past any limit, and so need not be exact.
   */
  load(bytes: Uint8Array, at: number, size: number): number {
    let value = 0;
    if (this.size === 0) value = decodeVarint(bytes, at, size);
    else if (this.littleEndian) for (let i = size; i-- > 0;) value = value * 256 + bytes[at + i]!;
    else for (let i = 0; i < size; i++) value = value * 256 + bytes[at + i]!;
    return this.countsItself ? value - size : value;
  }
}

/** How many bytes the prefix of a payload of `length` takes. `RangeError` if it cannot hold that. */
export function prefixSize({ name, size, countsItself }: PrefixFormat, length: number): number {
  // Counting itself can make a varint a byte longer.
  if (size === 0) return varintSize(countsItself ? length + varintSize(length) : length);
  const value = countsItself ? length + size : length;
  if (size === 8 || value <= 0xffff_ffff >>> (32 - 8 * size)) return size;
  throw new RangeError(`A length of ${value} does not fit the prefix '${name}'`);
}

/** Stores the prefix of a payload of `length` in the `size` bytes that {@link prefixSize} gave. */
export function storePrefix(
  format: PrefixFormat,
  bytes: Uint8Array,
  at: number,
  size: number,
  length: number,
): void {
  let value = format.countsItself ? length + size : length;
  if (format.size === 0) return storeVarint(bytes, at, value);
  for (let i = 0; i < size; i++) {
    bytes[format.littleEndian ? at + i : at + size - 1 - i] = value;
    // A shift is much the faster, and right up to 32 bits.
    value = size > 4 ? Math.floor(value / 256) : value >>> 8;
  }
}
