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
} from '@x/core';
export { copy, type CopyOptions } from './transfer/copy.ts';
export type { Progress } from './transfer/progress.ts';
export { partialBytes, readAll, type ReadAllOptions } from './transfer/read-all.ts';
