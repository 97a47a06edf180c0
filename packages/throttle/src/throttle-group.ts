/// <reference lib="esnext.disposable" preserve="true" />
import { checkOptional, checkOptions, closedError, wrongType } from '@x/core/internal';
import { Group, type KeyExpiry } from './schedule/group.ts';
import { retire } from './schedule/retirement.ts';
import { Share } from './schedule/share.ts';
import { shareOf } from './share-of.ts';
import { Throttle, type ThrottleOptions } from './throttle.ts';
import { UsageReports } from './usage-reports.ts';

/** Milliseconds without a byte or a `get` after which a key counts as unused. */
const LINGER = 1000;

/** Options of a {@link ThrottleGroup}. */
export interface ThrottleGroupOptions<Key = unknown> {
  /**
   * Is told of every byte of each key once: within about a second, before the key's next Throttle
   * is made, and at `close`. If it throws or rejects, those bytes come again in a later call.
   */
  onUsage?: ((key: Key, bytes: number) => unknown) | undefined;
}

/** What the forgotten Throttles of one key share, for as long as anything holds one of them. */
interface Forgotten {
  /** Set once a later Throttle of the key has been closed, which closes these too. */
  closed?: { readonly cause: unknown };
}

/**
 * One {@link Throttle} for each key, such as a user. A key is forgotten once it has been unused for
 * a second and its bucket has refilled. A Throttle that is held for longer goes on working, as a
 * name for the key's next one, so a key never has two allowances. Disposal closes it.
 *
 * @example
 * ```ts
 * import { Throttle, ThrottleGroup } from '@x/throttle';
 *
 * const all = new Throttle({ bytesPerSecond: 100e6 });
 * const users = new ThrottleGroup({ bytesPerSecond: 1e6, parent: all });
 * await users.get('ada').take(50_000);
 * ```
 */
export class ThrottleGroup<Key = unknown> implements Disposable {
  readonly #create: (key: Key) => Throttle;
  readonly #expiry: KeyExpiry = {
    linger: LINGER,
    onForget: (key, share) => this.#retire(key as Key, share),
  };
  readonly #group = new Group((key) => this.#newShare(key as Key), this.#expiry);
  readonly #forgotten = new Map<Key, WeakRef<Forgotten>>();
  readonly #collected = new FinalizationRegistry<Key>((key) => {
    if (!this.#forgotten.get(key)?.deref()) this.#forgotten.delete(key);
  });
  readonly #usage: UsageReports<Key> | undefined;
  /**
   * The quota of each key that has had one, so that falling quiet earns no new one. Unset if the
   * app can tell what is left: it has a factory and `onUsage`.
   */
  readonly #quotas: Map<Key, { readonly quota: number; readonly used: number }> | undefined;
  #closed: { readonly cause: unknown } | undefined;

  /**
   * Takes the options of every key's Throttle, or a function that makes one for a key. What that
   * makes belongs to the group. A Throttle that it did not make there and then is left as it is.
   *
   * With a function and `onUsage`, the function must give each Throttle what is left of its key's
   * quota. Otherwise the group keeps that for each key, until it closes.
   */
  constructor(
    each: ThrottleOptions | ((key: Key) => Throttle),
    groupOptions: ThrottleGroupOptions<Key> = {},
  ) {
    checkOptions(groupOptions);
    const { onUsage } = groupOptions;
    checkOptional('onUsage', onUsage, 'function');
    this.#usage = onUsage && new UsageReports(onUsage);
    this.#quotas = onUsage && typeof each === 'function' ? undefined : new Map();
    if (typeof each === 'function') {
      this.#create = each;
    } else if (typeof each === 'object' && each !== null && !(each instanceof Throttle)) {
      if ('onUsage' in each) {
        throw new TypeError(
          'onUsage goes in the second argument: new ThrottleGroup(each, { onUsage })',
        );
      }
      const options = { ...each };
      this.#create = () => new Throttle(options);
      // So that bad options fail here, and not in the first request.
      this.#create(undefined as Key);
    } else {
      throw wrongType('options', "a Throttle's options, or a function that makes one", each);
    }
  }

  /** How many keys it remembers. */
  get size(): number {
    return this.#group.size;
  }

  /** The Throttle of `key`, which is compared as by a `Map`. One that was closed is replaced. */
  get(key: Key): Throttle {
    return this.#shareOf(key).owner as Throttle;
  }

  /**
   * Closes every key's Throttle, and makes no more. The parent stays open. Can be repeated. If
   * `onUsage` throws, so does this, and the next call reports those bytes again.
   */
  close(reason?: unknown): void {
    // While `onUsage` can still call `get`.
    if (!this.#closed) this.#usage?.reportAll();
    this.#closed ??= { cause: reason };
    this.#group.clear();
    this.#quotas?.clear();
    this.#usage?.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #shareOf(key: Key): Share {
    if (this.#closed) throw closedError('throttle group', this.#closed.cause);
    return this.#group.use(key);
  }

  #newShare(key: Key): Share {
    this.#usage?.retry(key);
    const madeBefore = Share.made;
    const share = shareOf(this.#create.call(undefined, key), "the factory's result");
    if (share.expiry === this.#expiry) {
      throw new TypeError(
        'The factory must make a new Throttle each time. To share one, make it the parent.',
      );
    }
    if (share.serial > madeBefore) {
      share.expiry ??= this.#expiry;
      share.burstGrowth = 'key';
    }
    if (share.expiry === this.#expiry) {
      this.#restoreQuota(key, share);
      this.#usage?.follow(key, share);
    } else if (this.#usage) {
      throw new TypeError(
        'With onUsage, the factory must make a new Throttle each time. To share one, make it the parent.',
      );
    }
    return share;
  }

  #restoreQuota(key: Key, share: Share): void {
    const meter = share.meter!;
    const kept = this.#quotas?.get(key);
    if (kept) meter.quota = kept.quota;
    else this.#keepQuota(key, share);
    meter.usedEarlier = this.#quotas
      ? (kept?.used ?? 0)
      : this.#usage!.missingFrom(key, meter.quota);
  }

  #keepQuota(key: Key, share: Share): void {
    const { quota, usedEarlier, total } = share.meter!;
    if (quota === Infinity && !this.#quotas?.has(key)) return;
    this.#quotas?.set(key, { quota, used: usedEarlier + total });
  }

  #retire(key: Key, share: Share): void {
    if (share.expiry !== this.#expiry) return;
    if (this.#closed) return (share.owner as Throttle).close(this.#closed.cause);
    share.fill(performance.now());
    this.#keepQuota(key, share);
    const { quotaLeft } = share;
    const earlier = this.#forgotten.get(key)?.deref();
    if (share.closed) {
      if (earlier) earlier.closed = share.closed;
      this.#forgotten.delete(key);
    }
    const forgotten = earlier ?? (share.hasUsers && !share.closed ? this.#newForgotten(key) : {});
    retire(share, () => {
      // First, as this is what notices a closed Throttle.
      const successor = this.#shareOf(key);
      if (forgotten.closed) throw forgotten.closed.cause;
      return successor;
    });
    this.#usage?.unfollow(key, quotaLeft);
  }

  #newForgotten(key: Key): Forgotten {
    const forgotten = {};
    this.#forgotten.set(key, new WeakRef(forgotten));
    this.#collected.register(forgotten, key);
    return forgotten;
  }
}
