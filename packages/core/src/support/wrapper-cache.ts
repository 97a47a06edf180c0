/** One wrapper for each wrapped object, for as long as that object lives. */
export class WrapperCache<Wrapper> {
  readonly #open: () => WeakMap<object, Wrapper>;
  #opened: WeakMap<object, Wrapper> | undefined;

  /** `open` is called at the first use, so that importing has no side effect. */
  constructor(open: () => WeakMap<object, Wrapper> = () => new WeakMap()) {
    this.#open = open;
  }

  get(wrapped: object, create: () => Wrapper): Wrapper {
    let wrapper = this.find(wrapped);
    if (wrapper === undefined) this.#wrappers.set(wrapped, (wrapper = create()));
    return wrapper;
  }

  find(wrapped: object): Wrapper | undefined {
    return this.#wrappers.get(wrapped);
  }

  has(wrapped: object): boolean {
    return this.#wrappers.has(wrapped);
  }

  delete(wrapped: object): void {
    this.#wrappers.delete(wrapped);
  }

  get #wrappers(): WeakMap<object, Wrapper> {
    return (this.#opened ??= this.#open());
  }
}
