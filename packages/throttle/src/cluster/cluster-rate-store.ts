import { type ClusterLink, ClusterStore, type Timestamped } from '@x/core/internal/store';
import { type ExactRate, isSameRate } from '../rate.ts';
import type { LeaseReply, LeaseRequest, OpenRateStore, RateStore } from '../shared/rate-store.ts';
import { RateLedger, type Results } from './rate-ledger.ts';

type Listener = Parameters<OpenRateStore>[0];

export const rateStore = (): ReturnType<typeof ClusterStore.of> =>
  ClusterStore.of({
    protocol: 'THROTTLE_V1',
    createLedger: () => new RateLedger(),
    serveFunction: 'serveThrottles',
    redisClass: 'RedisThrottle',
  });

/** Keeps a rate and its leases in the primary. */
export class ClusterRateStore implements RateStore {
  /** Calls fail once the worker has disconnected. It may still have downloads to finish. */
  readonly outagePolicy = 'fallback';
  readonly sendsNews = true;
  readonly #link: ClusterLink;
  readonly #listener: Listener;

  constructor(key: string, listener: Listener) {
    this.#link = rateStore().open(key, listener.onNews);
    this.#listener = listener;
  }

  get roundTrip(): number {
    return this.#link.roundTrip;
  }

  async call(own: Timestamped<ExactRate>, request: LeaseRequest): Promise<LeaseReply> {
    const rate = [own.value.bytesPerSecond, own.value.burst];
    const args = [request.wanted, Math.round(request.extraTime), request.handedBack];
    try {
      const [setAt, setting, results] = await this.#link.call(own.setAt, rate, args);
      const stored = { bytesPerSecond: setting[0]!, burst: setting[1]! };
      const [leased, wait, processes, time] = results as Results;
      // Only our own rate knows whether its burst is a default, which may grow.
      const value = isSameRate(stored, own.value) ? own.value : stored;
      return { value, setAt, time, leased, wait: wait / 1000, processes };
    } catch (reason) {
      // A worker that is still connected has a primary that does not serve it.
      if (process.connected) this.#listener.onUnusable(reason);
      throw reason;
    }
  }

  retire(): void {
    this.close();
  }

  close(): void {
    this.#link.close();
  }
}
