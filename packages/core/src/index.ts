export { BaseReader } from './adapters/pulled/base-reader.ts';
export { fromText, toReader } from './adapters/to-reader.ts';
export { toReadableStream, toWritableStream } from './adapters/to-web-streams.ts';
export { toWriter } from './adapters/to-writer.ts';
export { type CombinedSignal, combineSignals } from './cancel/combine-signals.ts';
export { onAbort } from './cancel/on-abort.ts';
export { sleep } from './cancel/sleep.ts';
export { Watchdog, type WatchdogOptions } from './cancel/watchdog.ts';
export type {
  Bytes,
  Chunk,
  IterateOptions,
  Reader,
  ReadOptions,
  Sink,
  SinkWriter,
  Source,
  SourceReader,
  WaitOptions,
  Writer,
} from './contract.ts';
export {
  AbortError,
  ClosedError,
  DecodeError,
  IoError,
  LimitError,
  TimeoutError,
  type TimeoutKind,
  UnexpectedEndError,
} from './errors.ts';
