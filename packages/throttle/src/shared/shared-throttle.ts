import type { WaitOptions } from '@x/core';
import { checkDuration, checkOptional, checkOptions } from '@x/core/internal';
import type { Rate } from '../rate.ts';
import { shareOf } from '../share-of.ts';
import { Throttle, type ThrottleOptions } from '../throttle.ts';
import type { OpenRateStore } from './rate-store.ts';
import { RateSync } from './rate-sync.ts';

/** What every throttle that processes share takes. */
export interface SharedThrottleOptions extends ThrottleOptions {
  /**
   * The limit of all processes together, until any of them calls `setRate`. If their values differ,
   * one process's applies for as long as it lives.
   */
  bytesPerSecond: number;
  /** Refused, as each process would count its own bytes alone. */
  quota?: undefined;
}

/**
 * A {@link Throttle} whose rate and burst are kept in a store that several processes share. Pausing,
 * closing and the counters concern this process alone.
 */
export abstract class SharedThrottle extends Throttle {
  readonly #className: string;
  readonly #sync: RateSync;

  /** @internal */
  constructor(className: string, options: SharedThrottleOptions, openStore: OpenRateStore) {
    super(options);
    this.#className = className;
    this.#refuseQuota(options.quota);
    this.#sync = new RateSync(shareOf(this), openStore);
  }

  /** The key's next Throttle, once a group has forgotten this one. */
  get #successor(): Throttle | undefined {
    const { owner } = shareOf(this).current;
    return owner === this ? undefined : (owner as Throttle);
  }

  /** The shared limit as last heard, also during an outage. */
  override get bytesPerSecond(): number {
    return (this.#successor ?? this.#sync.rate).bytesPerSecond;
  }

  /** The shared burst as last heard. */
  override get burst(): number {
    return (this.#successor ?? this.#sync.rate).burst;
  }

  /**
   * Changes the limit here at once, in every other process within a second, and for processes that
   * start later. A bad rate throws, as for any Throttle. Resolves when the store has it or has failed
   * to answer: in an outage of Redis it is sent when Redis is back, unless a later one was made
   * elsewhere. Cancelling ends only the wait.
   */
  // oxlint-disable-next-line typescript/no-misused-promises -- it rejects only if cancelled, or in a worker that is not served
  override setRate(rate: Rate, options?: WaitOptions): Promise<void> {
    if (options !== undefined) checkOptions(options);
    checkOptional('signal', options?.signal, 'AbortSignal');
    if (options?.timeout !== undefined) checkDuration('timeout', options.timeout);
    const successor = this.#successor;
    if (successor instanceof SharedThrottle) return successor.setRate(rate, options);
    super.setRate(rate);
    return successor ? Promise.resolve() : this.#sync.setRate(shareOf(this).bucket.given, options);
  }

  /** Throws a `TypeError` for any quota but `Infinity`: it could not hold for all processes. */
  override setQuota(quota: number): void {
    this.#refuseQuota(quota);
  }

  /** Also stops calling the store. The other processes go on, and a client of Redis stays open. */
  override close(reason?: unknown): void {
    super.close(reason);
    this.#sync.close();
  }

  #refuseQuota(quota: unknown): void {
    if (quota === undefined || quota === Infinity) return;
    throw new TypeError(
      `A ${this.#className} takes no quota, as only its rate is shared between processes. ` +
        'For a quota in this process, make it the parent: new Throttle({ parent, quota })',
    );
  }
}
