// For sibling packages. No promise to users, but released siblings must keep working.
export { needleBytes } from './buffer/arguments.ts';
export { ReadableBuf, type TextSlicer } from './buffer/readable-buf.ts';
export { decodeCodePoint, type DecodedCodePoint } from './codec/code-point.ts';
export { decodeText } from './codec/decode-text.ts';
export { PrefixFormat } from './codec/length-prefix.ts';
export { indexOfBytes } from './codec/search.ts';
export type { Allocator, Block } from './memory/block.ts';
