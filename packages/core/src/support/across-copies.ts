/**
 * One value for all copies of this package in a program, which a package manager may install side
 * by side. What is kept under a `name` must keep its shape in every release.
 */
export function acrossCopies<T>(name: string, create: () => T): T {
  const key = Symbol.for(`@x/core.${name}`);
  if (!(key in globalThis)) Reflect.defineProperty(globalThis, key, { value: create() });
  // A frozen global object takes nothing.
  return (Reflect.get(globalThis, key) as T | undefined) ?? create();
}
