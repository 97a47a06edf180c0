/** One wrapper for each wrapped object, for as long as that object lives. */
export class WrapperCache<Wrapper> {
  readonly #wrappers = new WeakMap<object, Wrapper>();

  get(wrapped: object, create: () => Wrapper): Wrapper {
    let wrapper = this.#wrappers.get(wrapped);
    if (wrapper === undefined) this.#wrappers.set(wrapped, (wrapper = create()));
    return wrapper;
  }

  has(wrapped: object): boolean {
    return this.#wrappers.has(wrapped);
  }

  delete(wrapped: object): void {
    this.#wrappers.delete(wrapped);
  }
}
