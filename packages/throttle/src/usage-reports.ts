import { Alarm } from '@x/core/internal';
import type { Share } from './schedule/share.ts';

/** Milliseconds between two reports of a key's bytes. */
const REPORT_INTERVAL = 1000;

interface Usage {
  /** The share that counts the key's bytes, until the key is forgotten. */
  share: Share | undefined;
  /** How many of that share's bytes have been added to `unreported`. */
  collected: number;
  unreported: number;
  /** The bytes of the calls of `onUsage` that have yet to settle. */
  pending: number;
  /** What the key's last share had left of its quota. */
  quotaLeft: number;
}

/**
 * Tells `onUsage` of each key's bytes. It reads the shares' own counts on a timer, so passing a
 * byte costs no more for it. It keeps nothing of a forgotten key whose reports have succeeded.
 */
export class UsageReports<Key> {
  readonly #onUsage: (key: Key, bytes: number) => unknown;
  readonly #keys = new Map<Key, Usage>();
  readonly #alarm = new Alarm(() => this.reportAll(), { keepAlive: false });
  /** Set from a call of `onUsage` that fails until one that does not. */
  #failure: { readonly error: unknown } | undefined;
  #isAsync = false;
  #isClosed = false;

  constructor(onUsage: (key: Key, bytes: number) => unknown) {
    this.#onUsage = onUsage;
  }

  /** From now on, `share` counts the bytes of `key`. */
  follow(key: Key, share: Share): void {
    const usage = this.#usageOf(key);
    usage.share = share;
    usage.collected = 0;
  }

  /** Makes the last report for the share of `key`. Later bytes go to its successor. */
  unfollow(key: Key, quotaLeft: number): void {
    const usage = this.#keys.get(key);
    if (!usage) return;
    usage.quotaLeft = quotaLeft;
    detach(usage);
    this.#report(key);
  }

  /**
   * The bytes of `key` that the app has not allowed for in the `quota` of its next Throttle: those for
   * which `onUsage` has failed, and pending ones, as far as that quota is more than the key had left.
   */
  missingFrom(key: Key, quota: number): number {
    const usage = this.#keys.get(key);
    if (!usage) return 0;
    const { unreported, pending, quotaLeft } = usage;
    const excess = quota - unreported - quotaLeft;
    return unreported + (excess > 0 && pending > 0 ? Math.min(excess, pending) : 0);
  }

  /** Makes failed reports again, unless the outcome would come too late for the key's next Throttle. */
  retry(key: Key): void {
    if (!this.#isAsync) this.#report(key);
  }

  /** Returns false if `onUsage` threw. */
  #report(key: Key): boolean {
    const usage = this.#keys.get(key);
    if (!usage) return true;
    collect(usage);
    const bytes = usage.unreported;
    // Bytes that were reported and then put back are set off against later ones, while any can come.
    if (bytes === 0 || (bytes < 0 && usage.share)) {
      this.#dropIfDone(key);
      return true;
    }
    usage.unreported = 0;
    usage.pending += bytes;
    const settle = (failure?: { readonly error: unknown }): void => {
      usage.pending -= bytes;
      if (failure) this.#keepForLater(key, bytes, failure.error);
      else this.#failure = undefined;
      this.#dropIfDone(key);
    };
    try {
      const result = this.#onUsage.call(undefined, key, bytes);
      this.#isAsync = result instanceof Promise;
      if (result instanceof Promise) {
        result.then(
          () => settle(),
          (error: unknown) => settle({ error }),
        );
      } else settle();
      return true;
    } catch (error) {
      settle({ error });
      return false;
    }
  }

  #dropIfDone(key: Key): void {
    const usage = this.#keys.get(key);
    if (!usage || usage.share || usage.unreported !== 0 || usage.pending !== 0) return;
    this.#keys.delete(key);
    if (this.#keys.size === 0) this.#alarm.clear();
  }

  /** Returns what `onUsage` first threw, if it did. */
  reportAll(): { readonly error: unknown } | undefined {
    let failure;
    // A copy, as `onUsage` may add keys.
    for (const key of Array.from(this.#keys.keys())) {
      if (!this.#report(key)) failure ??= this.#failure;
    }
    if (this.#keys.size > 0 && !this.#isClosed)
      this.#alarm.setAt(performance.now() + REPORT_INTERVAL);
    return failure;
  }

  /** Reports what is left, and throws what `onUsage` does. It leaves no timer. */
  close(): void {
    this.#isClosed = true;
    this.#alarm.clear();
    for (const usage of this.#keys.values()) detach(usage);
    const failure = this.reportAll();
    if (failure) throw failure.error;
  }

  #usageOf(key: Key): Usage {
    let usage = this.#keys.get(key);
    if (usage) return usage;
    if (this.#keys.size === 0 && !this.#isClosed)
      this.#alarm.setAt(performance.now() + REPORT_INTERVAL);
    usage = { share: undefined, collected: 0, unreported: 0, pending: 0, quotaLeft: Infinity };
    this.#keys.set(key, usage);
    return usage;
  }

  #keepForLater(key: Key, bytes: number, error: unknown): void {
    this.#usageOf(key).unreported += bytes;
    // oxlint-disable-next-line no-console -- the main entry has no other way to warn
    if (!this.#failure) console.warn('onUsage failed. Its bytes will be reported again.', error);
    this.#failure = { error };
  }
}

function collect(usage: Usage): void {
  if (!usage.share) return;
  usage.share.fill(performance.now());
  const { total } = usage.share.meter!;
  usage.unreported += total - usage.collected;
  usage.collected = total;
}

function detach(usage: Usage): void {
  collect(usage);
  usage.share = undefined;
}
