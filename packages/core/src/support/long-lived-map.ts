/** The fewest deletions between two copies, so that a small map is not copied all the time. */
const MIN_DELETIONS = 32;

/**
 * A `Map` that lives long while its keys, such as connections, come and go.
 *
 * V8 links each hash table that a `Map` has outgrown to the next. Once one of them is in the old
 * generation, that chain keeps every deleted entry alive until a full garbage collection, and each
 * minor collection takes many times as long. So this copies itself to a fresh `Map` now and then,
 * in constant time on average.
 */
export class LongLivedMap<Key, Value = void> {
  #map = new Map<Key, Value>();
  #deletions = 0;
  #iterations = 0;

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
    if (++this.#deletions >= this.#map.size + MIN_DELETIONS && this.#iterations === 0) {
      this.#map = new Map(this.#map);
      this.#deletions = 0;
    }
    return true;
  }

  clear(): void {
    this.#map.clear();
  }

  keys(): Iterable<Key> {
    return this.#iterate(() => this.#map.keys());
  }

  values(): Iterable<Value> {
    return this.#iterate(() => this.#map.values());
  }

  [Symbol.iterator](): Iterator<[Key, Value]> {
    return this.#iterate(() => this.#map.entries());
  }

  /** No copy is made during an iteration, which so sees all changes, as a `Map`'s does. */
  *#iterate<Item>(start: () => Iterable<Item>): Generator<Item, void> {
    this.#iterations++;
    try {
      yield* start();
    } finally {
      this.#iterations--;
    }
  }
}
