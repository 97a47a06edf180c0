export type { LengthPrefix, Needle, TextEncoding } from './arguments.ts';
export type { ReadableBuf } from './readable-buf.ts';
