/** Recognises streams by shape: `instanceof` would need `node:`, and misses other realms. */
export function hasMethods<T extends object>(value: object, ...names: (keyof T)[]): value is T {
  return names.every((name) => typeof (value as T)[name] === 'function');
}
