import { EventRecorder, type Side } from './event-recorder.ts';

/** A module that a bundle fetches when it is first given a source or a sink for it. */
export class OnDemand<Module> {
  /** The module, once it has come. */
  loaded: Module | undefined;
  readonly #importModule: () => Promise<Module>;
  #loading: Promise<Module> | undefined;

  constructor(importModule: () => Promise<Module>) {
    this.#importModule = importModule;
  }

  /**
   * Fetches the module, and calls `use`, which is to start reading or writing `stream`. If that is a
   * Node stream, it does not flow meanwhile, and the listeners that `use` adds get what it emitted.
   */
  load<T>(stream: unknown, side: Side, use: (module: Module) => T): Promise<T> {
    const recorder = EventRecorder.start(stream, side);
    return (this.#loading ??= this.#importModule()).then(
      (module) => {
        this.loaded = module;
        return recorder ? recorder.finish(() => use(module)) : use(module);
      },
      (error: unknown) => {
        // The next stream tries again.
        this.#loading = undefined;
        recorder?.finish(() => {});
        throw error;
      },
    );
  }
}
