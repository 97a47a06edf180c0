/** Recognises an object by its shape, whichever library or realm it comes from. */
export function hasMethods<T extends object>(value: object, ...names: (keyof T)[]): value is T {
  return names.every((name) => typeof (value as T)[name] === 'function');
}
