type Method = (this: unknown, ...args: unknown[]) => unknown;
type Methods = Record<PropertyKey, Method>;

const ASSIGNED = { configurable: true, enumerable: true, writable: true };

/**
 * Replaces a method on one object. `replace` gets the method as it was, unbound. An inherited one is
 * looked up at each call, as tracers patch prototypes at any time.
 *
 * @returns A function that restores it. If someone has patched over it meanwhile, theirs stays and
 * this patch passes calls through. With `keepProperty` the patch always stays and passes calls through.
 * That is for an object in heavy use: deleting a property makes V8 turn it into a dictionary, which
 * costs a socket's server a seventh of its speed.
 */
export function patchMethod(
  target: object,
  name: PropertyKey,
  replace: (original: Method) => Method,
): (options?: { keepProperty: boolean }) => void {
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
  assign(target, name, patch);
  return (options) => {
    current = original;
    if (methods[name] !== patch) return;
    if (wasOwn) methods[name] = original;
    else if (!options?.keepProperty) delete methods[name];
  };
}

/**
 * {@link patchMethod} for a patch that goes on very many objects and stays there. They all share one
 * function, as closures for each would double the memory of a watched connection.
 *
 * @returns The function that patches one object. Call it once for each.
 */
export function sharedPatch(
  name: string,
  replace: (original: Method) => Method,
): (target: object) => void {
  /** Where an object keeps a method that someone else had put on it before. */
  const earlier = Symbol(`earlier ${name}`);
  const patch = replace(function (...args) {
    const original = (this as Methods)[earlier] ?? (Object.getPrototypeOf(this) as Methods)[name]!;
    return original.apply(this, args);
  });
  return (target) => {
    if (Object.hasOwn(target, name)) assign(target, earlier, (target as Methods)[name]!);
    assign(target, name, patch);
  };
}

function assign(target: object, name: PropertyKey, value: Method): void {
  if (Object.hasOwn(target, name)) (target as Methods)[name] = value;
  // A few properties added by `target[name] =` make V8 turn an object into a slower dictionary.
  else Object.defineProperty(target, name, { value, ...ASSIGNED });
}
