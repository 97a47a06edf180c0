export { AbortError, ClosedError, IoError, TimeoutError, type WaitOptions } from '@x/core';
export type { LimiterLike } from './limiter-like.ts';
export { LimiterGroup } from './limiter-group.ts';
export { Limiter } from './limiter.ts';
export type { Permit } from './permit.ts';
export type { LimitedConnection } from './server/admission.ts';
export type { DrainOptions, DrainResult } from './server/drain.ts';
export { limitServer, type ServerLimit } from './server/limit-server.ts';
export type { LimitServerOptions, Refusal, RefusalReason, ServerLimits } from './server/options.ts';
