import { type RedisClient, RedisLink, type RedisOptions } from '@x/core/internal/redis';
import type { Timestamped } from '@x/core/internal/store';
import { noop } from '../noop.ts';
import { checkRateOption, type ExactRate, type Rate } from '../rate.ts';
import type { LeaseReply, LeaseRequest, RateStore } from '../shared/rate-store.ts';
import { FORMAT, KEYS, LEAVE, SYNC } from './script.ts';

type Reply = [number, number, number, number, number, number, number];

/** Keeps a rate and its leases in Redis. */
export class RedisRateStore implements RateStore {
  readonly sendsNews = false;
  readonly fallbackRate: ExactRate | undefined;
  readonly #link: RedisLink;
  readonly #id = crypto.randomUUID();

  constructor(
    client: RedisClient,
    options: RedisOptions & { fallbackRate?: number | Rate | undefined },
  ) {
    const { fallbackRate } = options;
    if (fallbackRate !== undefined)
      this.fallbackRate = checkRateOption('fallbackRate', fallbackRate);
    this.#link = new RedisLink(client, FORMAT, options);
  }

  get roundTrip(): number {
    return this.#link.roundTrip;
  }

  get outagePolicy(): 'fallback' | 'hold' {
    return this.#link.outagePolicy;
  }

  async call(own: Timestamped<ExactRate>, request: LeaseRequest): Promise<LeaseReply> {
    const rate = [own.value.bytesPerSecond, own.value.burst, own.setAt];
    const lease = [request.wanted, Math.round(request.extraTime * 1000), request.handedBack];
    const reply = await this.#link.run(SYNC, KEYS, [this.#id, ...rate, ...lease]);
    const [bytesPerSecond, burst, setAt, leased, wait, processes, time] = reply.map(
      Number,
    ) as Reply;
    return { value: { bytesPerSecond, burst }, setAt, time, leased, wait: wait / 1000, processes };
  }

  /** The link stays open, so the client's errors still crash nothing. */
  retire(): void {
    this.#link.silence();
    // Otherwise the key's next throttle would count this one as another process, and get less in an
    // outage.
    if (!this.#link.down) this.#link.run(LEAVE, KEYS, [this.#id]).catch(noop);
  }

  close(): void {
    this.#link.close();
  }
}
