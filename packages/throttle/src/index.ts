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
  type WaitOptions,
} from '@x/core';
export type { Rate } from './rate.ts';
export { ThrottleGroup, type ThrottleGroupOptions } from './throttle-group.ts';
export { Throttle, type ThrottleOptions } from './throttle.ts';
