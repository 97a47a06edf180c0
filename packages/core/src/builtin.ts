/** One of Node's modules, where the runtime has it. An import would keep the entry out of browsers. */
export function builtin<Module>(name: string): Module | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Module | undefined;
}
