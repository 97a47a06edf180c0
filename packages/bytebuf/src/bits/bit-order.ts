import { checkOptions, wrongType } from '@x/core/internal';

/** Options of a `BitReader` or `BitWriter`. */
export interface BitOptions {
  /**
   * Which bit of a byte, and of a value, comes first: the most significant, as in most protocols and
   * codecs, or the least, as in DEFLATE. Default `'msb'`.
   */
  bitOrder?: 'msb' | 'lsb' | undefined;
}

/** A number holds no more exactly. */
export const MOST_BITS = 53;

export function isLeastFirst(options: BitOptions): boolean {
  checkOptions(options);
  const { bitOrder = 'msb' } = options;
  if (bitOrder === 'msb' || bitOrder === 'lsb') return bitOrder === 'lsb';
  throw wrongType('bitOrder', "'msb' or 'lsb'", bitOrder);
}
