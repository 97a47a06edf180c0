type Method = (this: unknown, ...args: unknown[]) => unknown;
type Methods = Record<PropertyKey, Method>;

const ASSIGNED = { configurable: true, enumerable: true, writable: true };

/**
 * Replaces a method on one object. `replace` gets the method as it was, unbound. An inherited one is
 * looked up at each call, as tracers patch prototypes at any time.
 *
 * @returns A function that restores it. If someone has patched over it meanwhile, theirs stays and
 * this patch passes calls through.
 */
export function patchMethod(
  target: object,
  name: PropertyKey,
  replace: (original: Method) => Method,
): () => void {
  const methods = target as Methods;
  const wasOwn = Object.hasOwn(target, name);
  const original: Method = wasOwn
    ? methods[name]!
    : function (...args) {
        return (Object.getPrototypeOf(target) as Methods)[name]!.apply(this, args);
      };
  let current = replace(original);
  const patch: Method = function (...args) {
    return current.apply(this, args);
  };
  if (wasOwn) methods[name] = patch;
  // A few properties added by computed name make V8 turn an object into a slower dictionary.
  else Object.defineProperty(target, name, { value: patch, ...ASSIGNED });
  return () => {
    current = original;
    if (methods[name] !== patch) return;
    if (wasOwn) methods[name] = original;
    else delete methods[name];
  };
}
