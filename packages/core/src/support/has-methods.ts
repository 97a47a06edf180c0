/** Recognises streams by shape: `instanceof` would need `node:`, and misses other realms. */
export function hasMethods<T extends object>(value: object, ...names: (keyof T)[]): value is T {
  return names.every((name) => typeof (value as T)[name] === 'function');
}

/** By shape too: a program may have replaced the global `Promise`, which `async` functions ignore. */
export function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | null | undefined)?.then === 'function';
}
