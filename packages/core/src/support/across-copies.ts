/**
 * One value for all copies of this package in a program, which a package manager may install side
 * by side. What is kept under a `name` must keep its shape in every release. `holder` keeps it.
 */
export function acrossCopies<T>(name: string, create: () => T, holder: object = globalThis): T {
  const key = Symbol.for(`@x/core.${name}`);
  if (!(key in holder)) Reflect.defineProperty(holder, key, { value: create() });
  // A frozen holder takes nothing.
  return (Reflect.get(holder, key) as T | undefined) ?? create();
}
