export {
  AbortError,
  type Bytes,
  ClosedError,
  DecodeError,
  IoError,
  type IterateOptions,
  LimitError,
  type ReadOptions,
  type Sink,
  type SinkWriter,
  type Source,
  type SourceReader,
  TimeoutError,
  UnexpectedEndError,
  type WaitOptions,
} from '@x/core';
export type { BitOptions } from './bits/bit-order.ts';
export { BitReader } from './bits/bit-reader.ts';
export { BitWriter } from './bits/bit-writer.ts';
export type { Needle } from './buffer/arguments.ts';
export { ByteBuf } from './buffer/byte-buf.ts';
export { CompositeByteBuf } from './composite/composite-byte-buf.ts';
export type { ReadableBuf, ReadLineOptions } from './buffer/readable-buf.ts';
export type { TextEncoding } from './codec/encodings.ts';
export type { LengthPrefix, LengthPrefixOptions } from './codec/length-prefix.ts';
export type { ByteBufOptions } from './memory/capacity.ts';
export {
  RingBuffer,
  type RingBufferOptions,
  type RingReader,
  type RingSpan,
  type RingWriter,
} from './ring/ring-buffer.ts';
export type { FillOptions } from './streams/buf-transfers.ts';
export { BufferedWriter } from './writer/buffered-writer.ts';
export { unsentBytes } from './writer/unsent-bytes.ts';
