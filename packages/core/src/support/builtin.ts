const loaded = /* @__PURE__ */ new Map<string, unknown>();

/** One of Node's modules, where the runtime has it. An import would keep the entry out of browsers. */
export function builtin<Module>(name: string): Module | undefined {
  if (!loaded.has(name)) loaded.set(name, globalThis.process?.getBuiltinModule?.(name));
  return loaded.get(name) as Module | undefined;
}
