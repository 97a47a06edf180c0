export type { Needle, ReadableBuf } from '@x/bytebuf';
export {
  AbortError,
  type Bytes,
  ClosedError,
  DecodeError,
  IoError,
  type IterateOptions,
  LimitError,
  type Reader,
  type ReadOptions,
  type Source,
  type SourceReader,
  TimeoutError,
  UnexpectedEndError,
  type WaitOptions,
} from '@x/core';
export { CapturedConnection } from './capture/captured-connection.ts';
export { CapturedStream, type CapturedStreamOptions } from './capture/captured-stream.ts';
export { TcpReassembler, type TcpReassemblerOptions } from './capture/tcp-reassembler.ts';
export { Cursor } from './cursor.ts';
export { LookAheadBuffer } from './look-ahead-buffer.ts';
export { LostDataError } from './lost-data-error.ts';
export { pump, type TokenSink } from './pump.ts';
export type { FrameOptions, FramePrefix } from './reader/frames.ts';
export { PeekReader, type PeekReaderOptions } from './reader/peek-reader.ts';
export type { ForwardReader, ForwardReaderOptions, SeekOptions } from './shared/forward-reader.ts';
export type { ReverseReader, ReverseReaderOptions } from './shared/reverse/reverse-reader.ts';
export { type SharedReadAllOptions, SharedSource } from './shared/shared-source.ts';
export type { SharedSourceOptions } from './shared/store/open-store.ts';
export type { RandomAccess } from './shared/store/random-access.ts';
export type { TextReader } from './shared/text/text-reader.ts';
export type { TextType } from './shared/text/text-type.ts';
export type { LineOptions, TextOptions } from './text/line-format.ts';
