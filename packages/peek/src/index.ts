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
export { PeekReader, type PeekReaderOptions } from './reader/peek-reader.ts';
export { pump, type TokenSink } from './pump.ts';
export type { FrameOptions, FramePrefix } from './reader/frames.ts';
export * from './shared/index.ts';
export type { LineOptions, TextOptions } from './text/line-format.ts';
