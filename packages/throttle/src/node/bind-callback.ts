import { bindContext } from '@x/core/internal';

/**
 * `argument`, bound to the current async context if it is a function. A stream calls back for a
 * queued write in the context of the one before it.
 */
export function bindCallback<T>(argument: T): T {
  return typeof argument === 'function' ? (bindContext(argument as () => void) as T) : argument;
}
