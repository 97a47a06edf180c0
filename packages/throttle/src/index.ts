export {
  AbortError,
  type Bytes,
  ClosedError,
  IoError,
  type Sink,
  type SinkWriter,
  type Source,
  type SourceReader,
  TimeoutError,
  type WaitOptions,
} from '@x/core';
export type { Rate } from './rate.ts';
export { ThrottleGroup } from './throttle-group.ts';
export { Throttle, type ThrottleOptions } from './throttle.ts';
