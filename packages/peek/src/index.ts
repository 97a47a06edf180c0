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
export type { Decoder } from './messages/decoder-run.ts';
export type { MessageOptions } from './messages/message-format.ts';
export { Cursor } from './readers/cursor.ts';
export { LookAheadBuffer } from './readers/look-ahead-buffer.ts';
export { LostDataError } from './window/lost-data-error.ts';
export { pump, type TokenSink } from './readers/pump.ts';
export type { FrameOptions, FramePrefix } from './steps/frames.ts';
export { PeekReader, type PeekReaderOptions } from './readers/peek-reader.ts';
export type {
  ForwardReader,
  ForwardReaderOptions,
  SeekOptions,
} from './shared-source/forward-reader.ts';
export type { ReverseReader, ReverseReaderOptions } from './shared-source/reverse-reader.ts';
export { type SharedReadAllOptions, SharedSource } from './shared-source/shared-source.ts';
export type { SharedSourceOptions } from './store/open-store.ts';
export type { RandomAccess } from './store/random-access.ts';
export type { TextReader } from './shared-source/text-reader.ts';
export type { TextType } from './text/text-type.ts';
export type { LineOptions, TextOptions } from './text/line-format.ts';
