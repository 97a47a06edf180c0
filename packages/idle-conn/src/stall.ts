export {
  AbortError,
  type Bytes,
  ClosedError,
  IoError,
  type Source,
  type SourceReader,
  TimeoutError,
  UnexpectedEndError,
} from '@x/core';
export type { MinRate } from './min-rate.ts';
export { stallGuard, type StallGuardOptions } from './stall-guard.ts';
