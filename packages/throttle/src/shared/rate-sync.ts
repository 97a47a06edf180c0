import type { WaitOptions } from '@x/core';
import { Alarm, bindContext, closedError, waitFor } from '@x/core/internal';
import { SharedSetting } from '@x/core/internal/store';
import { nextMicrotask } from '../next-microtask.ts';
import { type ExactRate, isSameRate } from '../rate.ts';
import type { Background, Share } from '../schedule/share.ts';
import { LeasedBucket } from './leased-bucket.ts';
import { LONGEST_CARRY, type OpenRateStore, type RateStore } from './rate-store.ts';

/** Milliseconds between two calls of a quiet throttle, to hear of a new rate and hand leases back. */
const POLL = 500;

type State = 'new' | 'up' | 'down';

/** Keeps a share supplied with leases and with the shared rate, by one call to the store at a time. */
export class RateSync implements Background {
  readonly #store: RateStore;
  readonly #share: Share;
  readonly #bucket: LeasedBucket;
  readonly #setting: SharedSetting<ExactRate>;
  readonly #poll = new Alarm(() => this.#callSoon(), { keepAlive: false });
  /** In the constructor's async context, so no call is traced to the stream that set it off. */
  readonly #startCalling = bindContext(() => nextMicrotask(() => void this.#callWhileNeeded()));
  /** The shared rate that was last applied to the bucket and its leases. */
  #applied: ExactRate;
  #processes = 1;
  /** Callers of `setRate` who wait for the next call to end. */
  readonly #setters: (() => void)[] = [];
  #state: State = 'new';
  #calling = false;
  /** The store has said, since the last call began, that the rate has changed. */
  #hasNews = false;
  #closed = false;
  #unusable: { readonly reason: unknown } | undefined;

  constructor(share: Share, openStore: OpenRateStore) {
    this.#store = openStore({
      onNews: () => {
        this.#hasNews = true;
        this.#callSoon();
      },
      onUnusable: (reason) => {
        this.#unusable = { reason };
        share.close(reason);
        this.close();
      },
    });
    this.#share = share;
    this.#applied = share.bucket.rate;
    this.#setting = new SharedSetting(this.#applied, {
      ticksPerMillisecond: 1000,
      equals: isSameRate,
    });
    share.bucket = this.#bucket = new LeasedBucket(this.rate, performance.now(), () => {
      if (this.#state !== 'down') this.#callSoon();
    });
    share.background = this;
    this.#callSoon();
  }

  /** The limit of all processes together. */
  get rate(): ExactRate {
    return this.#setting.value;
  }

  get isBusy(): boolean {
    return this.#setting.isUnsent;
  }

  /** Resolves after the first try to store it. It is tried until the store has it. */
  setRate(rate: ExactRate, options: WaitOptions | undefined): Promise<void> {
    this.#setting.set(rate);
    this.#applyRate(this.#state);
    this.#callSoon();
    const tried = new Promise<void>((resolve) => this.#setters.push(resolve));
    return waitFor<void>(options, (resolve, reject) => {
      void tried.then(() => {
        if (this.#unusable) reject(closedError('throttle', this.#unusable.reason));
        else resolve();
      });
    });
  }

  close(): void {
    this.#stop();
    this.#store.close();
  }

  /** Stops, as a group has forgotten the key. */
  retire(): void {
    if (this.#share.closed) return this.close();
    this.#stop();
    this.#store.retire();
  }

  #stop(): void {
    this.#closed = true;
    this.#poll.clear();
  }

  #callSoon(): void {
    if (this.#calling) return;
    this.#calling = true;
    this.#startCalling();
  }

  async #callWhileNeeded(): Promise<void> {
    let needed = !this.#closed;
    // A rate that was set just before `close` is still saved.
    while (needed || this.#setters.length > 0) {
      const setters = this.#setters.splice(0);
      this.#hasNews = false;
      const answered = await this.#call();
      for (const resolve of setters) resolve();
      needed = !this.#closed && (this.#hasNews || (answered && this.#bucket.needsRequest));
    }
    this.#calling = false;
    const isWorthPolling = !this.#store.sendsNews || this.#bucket.hasSurplus;
    if (!this.#closed && isWorthPolling) this.#poll.setAt(performance.now() + POLL);
  }

  async #call(): Promise<boolean> {
    const reply = await this.#exchange().catch(() => undefined);
    if (!reply) {
      if (this.#state !== 'down') this.#applyRate('down');
      return false;
    }
    const { value, leased, wait, processes } = reply;
    this.#processes = processes;
    if (this.#state !== 'up' || !isSameRate(this.rate, this.#applied)) this.#applyRate('up');
    if (leased === 0) return true;
    this.#bucket.addLease(leased, performance.now(), wait);
    // The rate was set here during the call, so this lease was granted at the old one.
    if (!isSameRate(this.rate, value)) this.#carryLeasesOver(value);
    this.#share.wake();
    return true;
  }

  #exchange() {
    this.#share.fill(performance.now());
    let request = this.#bucket.nextRequest(this.#store.roundTrip, this.#processes === 1);
    return this.#setting.exchange(async (own) => {
      const reply = await this.#store.call(own, request);
      // If there is a second call, its lease takes the place of this one.
      request = { ...request, handedBack: reply.leased };
      return reply;
    });
  }

  #applyRate(state: State): void {
    const [before, rate] = [this.#applied, this.rate];
    const isUnlimited = rate.bytesPerSecond === Infinity;
    const wasLeasing = this.#state === 'up' && before.bytesPerSecond !== Infinity;
    this.#state = state;
    this.#applied = rate;
    this.#share.change(() => {
      if (state === 'up' && wasLeasing && !isUnlimited) {
        this.#bucket.setRate(rate);
        this.#carryLeasesOver(before);
      } else if (state === 'down' && this.#store.outagePolicy === 'fallback') {
        this.#bucket.reset(this.#localRate(), false);
      } else {
        // Until the store has answered, a constructor's Infinity may not be the limit.
        this.#bucket.reset(rate, !isUnlimited || this.#setting.isInitial);
      }
    });
  }

  /** Keeps this process's part of what the store carries over from leases at the rate `before`. */
  #carryLeasesOver(before: ExactRate): void {
    const { bytesPerSecond, burst } = this.rate;
    const carried = burst + (bytesPerSecond * LONGEST_CARRY) / 1000;
    const speedUp = Math.max(bytesPerSecond / before.bytesPerSecond, 1);
    this.#bucket.carryOver(Math.ceil(carried / this.#processes), speedUp);
  }

  #localRate(): ExactRate {
    const { bytesPerSecond, burst } = this.rate;
    const given = this.#store.fallbackRate;
    if (given) return given.bytesPerSecond <= bytesPerSecond ? given : this.rate;
    return {
      bytesPerSecond: bytesPerSecond / this.#processes,
      burst: Math.ceil(burst / this.#processes),
    };
  }
}
