type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * Replaces a method on one object. `replace` gets the method as it was, unbound.
 *
 * @returns A function that restores it. If someone has patched over it meanwhile, theirs stays and
 * this patch passes calls through.
 */
export function patchMethod(
  target: object,
  name: string,
  replace: (original: Method) => Method,
): () => void {
  const methods = target as Record<string, Method>;
  const original = methods[name]!;
  const wasOwn = Object.hasOwn(target, name);
  let current = replace(original);
  const patch: Method = function (...args) {
    return current.apply(this, args);
  };
  methods[name] = patch;
  return () => {
    current = original;
    if (methods[name] !== patch) return;
    if (wasOwn) methods[name] = original;
    else delete methods[name];
  };
}
