export {
  AbortError,
  type Bytes,
  ClosedError,
  IoError,
  LimitError,
  type Sink,
  type SinkWriter,
  type Source,
  type SourceReader,
  TimeoutError,
  UnexpectedEndError,
  type WaitOptions,
  Watchdog,
} from '@x/core';
export { abortableReader } from './abortable/abortable-reader.ts';
export { abortableWriter } from './abortable/abortable-writer.ts';
export type { AbortableOptions } from './abortable/signal-binding.ts';
export type { TimedReaderOptions } from './readers/batch-rules.ts';
export { concat } from './readers/concat.ts';
export { failingReader } from './readers/failing-reader.ts';
export { after, before } from './readers/hooks.ts';
export { limitReader, type LimitReaderOptions } from './readers/limit-reader.ts';
export { QueuedReader, type QueuedReaderOptions } from './readers/queued-reader.ts';
export { type ReadBatchOptions, type TimedReader, timedReader } from './readers/timed-reader.ts';
export { copiedBytes } from './transfer/copied-bytes.ts';
export type { RelayCounts } from './relay/both-ways.ts';
export { relay, type RelayOptions } from './relay/relay.ts';
export type { RelaySide } from './relay/side.ts';
export { copy } from './transfer/copy.ts';
export type { CopyOptions, ReadAllOptions } from './transfer/options.ts';
export type { Progress } from './transfer/progress.ts';
export { partialBytes, readAll } from './transfer/read-all.ts';
export {
  UploadBody,
  type UploadBodyOptions,
  type UploadRequestInit,
} from './upload/upload-body.ts';
export { teeWriter } from './writers/tee-writer.ts';
export { watchdogWriter } from './writers/watchdog-writer.ts';
