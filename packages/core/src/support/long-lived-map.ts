/** A small subject is not copied at every other deletion. */
const LEAST_DELETIONS = 32;

/**
 * A `Map` that lives long while its keys, such as connections, come and go.
 *
 * V8 links each table that a `Map` has outgrown to the next. Once one of them is old, the chain keeps
 * all that passed through alive until a full collection, and every minor one takes many times as
 * long. So this moves to a fresh `Map` now and then, in constant time on average.
 */
export class LongLivedMap<Key, Value = void> {
  #map = new Map<Key, Value>();
  #deletions = 0;
  #walks = 0;

  get size(): number {
    return this.#map.size;
  }

  has(key: Key): boolean {
    return this.#map.has(key);
  }

  get(key: Key): Value | undefined {
    return this.#map.get(key);
  }

  set(key: Key, value: Value): void {
    this.#map.set(key, value);
  }

  delete(key: Key): boolean {
    if (!this.#map.delete(key)) return false;
    if (++this.#deletions >= this.#map.size + LEAST_DELETIONS && this.#walks === 0) {
      this.#map = new Map(this.#map);
      this.#deletions = 0;
    }
    return true;
  }

  clear(): void {
    this.#map.clear();
  }

  keys(): Iterable<Key> {
    return this.#walk(() => this.#map.keys());
  }

  values(): Iterable<Value> {
    return this.#walk(() => this.#map.values());
  }

  [Symbol.iterator](): Iterator<[Key, Value]> {
    return this.#walk(() => this.#map.entries());
  }

  /** A walk of `keys` for a timer's frequent rounds, on which a generator's cost shows. */
  forEachKey(visit: (key: Key) => void): void {
    this.#walks++;
    try {
      for (const key of this.#map.keys()) visit(key);
    } finally {
      this.#walks--;
    }
  }

  /** It stays with one `Map` meanwhile, so the walk sees all changes. */
  *#walk<Item>(start: () => Iterable<Item>): Generator<Item, void> {
    this.#walks++;
    try {
      yield* start();
    } finally {
      this.#walks--;
    }
  }
}
