import type { WaitOptions } from '@x/core';
import { checkLimit, closedError } from '@x/core/internal';
import { LongLivedMap } from '@x/core/internal/node';
import { Limiter } from './limiter.ts';
import { createPermit, type Permit } from './permit.ts';

/** A key that the group remembers. */
interface Entry {
  /** Counts the key's permits and queues its callers. Users never get it, as it may be dropped. */
  readonly limiter: Limiter;
  /** What `get` gives meanwhile. */
  readonly handle: Limiter;
  /** Whether `setMax` has given the key another cap than the group's. */
  hasOwnMax: boolean;
}

/** What a group shares with the limiters that it gives out. */
interface GroupState<Key> {
  readonly entries: LongLivedMap<Key, Entry>;
  maxOf: (key: Key) => number;
  waiting: number;
}

/**
 * A `Limiter` for each key, such as a user. It forgets a key that holds and awaits nothing, so it
 * needs no cleaning up. Keys are compared as by a `Map`.
 *
 * @example
 * ```ts
 * import { LimiterGroup } from '@x/limit-listener';
 *
 * const users = new LimiterGroup<string>(3);
 * const permit = users.get('ada').tryAcquire(); // `undefined` if she has three already.
 * permit?.release();
 * ```
 */
export class LimiterGroup<Key = unknown> {
  readonly #state: GroupState<Key>;

  /** `max` is the cap of each key, or a function that gives it whenever a key comes into use. */
  constructor(max: number | ((key: Key) => number)) {
    this.#state = { entries: new LongLivedMap(), maxOf: toMaxOf(max), waiting: 0 };
  }

  /** How many keys it remembers. */
  get size(): number {
    return this.#state.entries.size;
  }

  /** How many calls of `acquire` wait, over all keys. */
  get waiting(): number {
    return this.#state.waiting;
  }

  /**
   * The limiter of `key`. You may keep it for as long as you like: all that were ever given for one
   * key share one cap and one queue. A cap that you set on it stays, and the key is remembered,
   * until you set it back to the group's.
   */
  get(key: Key): Limiter {
    return this.#state.entries.get(key)?.handle ?? new KeyLimiter(this.#state, key);
  }

  /**
   * Changes the cap of every key that has none of its own, as `Limiter#setMax` does. If `max` is
   * refused for any key, nothing changes.
   */
  setMax(max: number | ((key: Key) => number)): void {
    const maxOf = toMaxOf(max);
    const changes = [...this.#state.entries]
      .filter(([, { hasOwnMax }]) => !hasOwnMax)
      .map(([key, { limiter }]) => [limiter, maxOf(key)] as const);
    this.#state.maxOf = maxOf;
    for (const [limiter, newMax] of changes) limiter.setMax(newMax);
  }
}

function toMaxOf<Key>(max: number | ((key: Key) => number)): (key: Key) => number {
  if (typeof max === 'function') return (key) => checkLimit('max', max(key));
  checkLimit('max', max);
  return () => max;
}

/**
 * Looks its key up at each call, and counts nothing itself. So one that has outlived the group's
 * memory of its key cannot become a second cap for it.
 */
class KeyLimiter<Key> extends Limiter {
  readonly #group: GroupState<Key>;
  readonly #key: Key;
  #closed: { readonly cause: unknown } | undefined;

  constructor(group: GroupState<Key>, key: Key) {
    super(0);
    this.#group = group;
    this.#key = key;
  }

  override get max(): number {
    return this.#current?.max ?? this.#group.maxOf(this.#key);
  }

  override get active(): number {
    return this.#current?.active ?? 0;
  }

  override get waiting(): number {
    return this.#current?.waiting ?? 0;
  }

  override get closed(): boolean {
    return this.#closed !== undefined || this.#current?.closed === true;
  }

  override async acquire(options?: WaitOptions): Promise<Permit> {
    const { limiter } = this.#enter();
    const waitingBefore = limiter.waiting;
    const acquired = limiter.acquire(options);
    const queued = limiter.waiting - waitingBefore;
    this.#group.waiting += queued;
    try {
      return this.#forgettingAtRelease(await acquired);
    } finally {
      this.#group.waiting -= queued;
      this.#forgetIfUnused();
    }
  }

  override tryAcquire(): Permit | undefined {
    const permit = this.#enter().limiter.tryAcquire();
    if (permit) return this.#forgettingAtRelease(permit);
    this.#forgetIfUnused();
    return undefined;
  }

  override setMax(max: number): void {
    const hasOwnMax = checkLimit('max', max) !== this.#group.maxOf(this.#key);
    if (this.closed) return;
    const entry = this.#enter();
    entry.hasOwnMax = hasOwnMax;
    entry.limiter.setMax(max);
    this.#forgetIfUnused();
  }

  /** This object stays closed. The key starts afresh once its last permit is released. */
  override close(reason?: unknown): void {
    if (this.#closed) return;
    this.#closed = { cause: reason };
    this.#current?.close(reason);
    this.#forgetIfUnused();
  }

  get #current(): Limiter | undefined {
    return this.#group.entries.get(this.#key)?.limiter;
  }

  /** The entry of the key, made if there is none. */
  #enter(): Entry {
    if (this.#closed) throw closedError('limiter', this.#closed.cause);
    const { entries, maxOf } = this.#group;
    let entry = entries.get(this.#key);
    if (!entry) {
      entry = { limiter: new Limiter(maxOf(this.#key)), handle: this, hasOwnMax: false };
      entries.set(this.#key, entry);
    }
    return entry;
  }

  #forgettingAtRelease(permit: Permit): Permit {
    return createPermit(() => {
      permit.release();
      this.#forgetIfUnused();
    });
  }

  #forgetIfUnused(): void {
    const { entries } = this.#group;
    const entry = entries.get(this.#key);
    if (!entry || entry.limiter.active + entry.limiter.waiting > 0) return;
    if (!entry.hasOwnMax || entry.limiter.closed) entries.delete(this.#key);
  }
}
