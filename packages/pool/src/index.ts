export type { ByteBuf, ByteBufOptions } from '@x/bytebuf';
export {
  AbortError,
  type Bytes,
  ClosedError,
  DecodeError,
  IoError,
  LimitError,
  TimeoutError,
  UnexpectedEndError,
} from '@x/core';
export type { Leak } from './leak-tracker.ts';
export type { Lease } from './lease.ts';
export { defaultPool, type LeaseOptions, Pool, type PoolOptions, type PoolStats } from './pool.ts';
export type { StringBuilder } from './string-builder.ts';
