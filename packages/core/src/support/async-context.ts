import type * as AsyncHooks from 'node:async_hooks';
import { builtin } from './builtin.ts';

/**
 * `callback`, made to run in the async context (`AsyncLocalStorage`) that is current now, whoever
 * calls it. Needed wherever one caller's callback is reached from another's call, timer or event.
 */
export function bindContext<Args extends unknown[], Result>(
  callback: (...args: Args) => Result,
): (...args: Args) => Result {
  const hooks = builtin<typeof AsyncHooks>('node:async_hooks');
  if (!hooks) return callback;
  // Many times cheaper than `AsyncResource.bind`.
  const context = new hooks.AsyncResource('x.callback', { requireManualDestroy: true });
  return (...args) => context.runInAsyncScope(callback, undefined, ...args);
}
