// For sibling packages. No promise to users, but released siblings must keep working.
export { checkCount, needleBytes } from './buffer/arguments.ts';
export { decodeLatin1, decodeUtf8 } from './codec/decode-text.ts';
export { decodeRune, RUNE_INCOMPLETE, runeCodePoint, runeIsValid, runeSize } from './codec/rune.ts';
export { loadPrefix, type PrefixFormat, prefixFormat } from './codec/length-prefix.ts';
export { indexOfByte, indexOfBytes } from './codec/search.ts';
export { scanVarint, VARINT_INCOMPLETE, VARINT_OVERFLOW } from './codec/varint.ts';
export { ReadableBuf } from './buffer/readable-buf.ts';
export { type Allocator, Block } from './memory/block.ts';
