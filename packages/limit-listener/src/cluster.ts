export { AbortError, ClosedError, IoError, TimeoutError, type WaitOptions } from '@x/core';
export {
  ClusterLimiter,
  type ClusterLimiterOptions,
  serveLimiters,
} from './cluster/cluster-limiter.ts';
export type { Permit } from './permit.ts';
