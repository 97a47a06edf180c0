export { AbortError, ClosedError, IoError, TimeoutError, type WaitOptions } from '@x/core';
export type { LimiterLike } from './limiter-like.ts';
export { Limiter } from './limiter.ts';
export type { Permit } from './permit.ts';
export { limitServer, type ServerLimit } from './server/limit-server.ts';
export type { LimitServerOptions, Refusal, RefusalReason } from './server/options.ts';
