import type { WaitOptions } from '@x/core';
import { Alarm, now, waitFor } from '@x/core/internal';
import type { RedisLink } from '@x/core/internal/redis';
import type { ExactRate } from '../rate.ts';
import type { Share } from '../schedule/share.ts';
import { LeasedBucket } from './leased-bucket.ts';
import { KEYS, SYNC } from './script.ts';

/** The most milliseconds between two calls, and so what it takes to hear of a new rate. */
const POLL = 500;
/** `setAt` of a constructor's rate, and of one that Redis has yet to be told. */
const NEVER_SET = 0;
const UNSAVED = -1;

type Reply = [number, number, number, number, number, number];

/** Keeps a share supplied with leases and with the shared rate, by one call to Redis at a time. */
export class RateSync {
  readonly #link: RedisLink;
  readonly #share: Share;
  readonly #bucket: LeasedBucket;
  readonly #initialRate: ExactRate;
  readonly #fallbackRate: ExactRate | undefined;
  readonly #id = crypto.randomUUID();
  readonly #poll = new Alarm(() => this.#callSoon(), { keepAlive: false });
  /** The limit of all processes together. */
  rate: ExactRate;
  #setAt = NEVER_SET;
  #processes = 1;
  /** Callers of `setRate` who wait for the next call to end. */
  readonly #setters: (() => void)[] = [];
  #state: 'new' | 'up' | 'down' = 'new';
  #calling = false;
  #closed = false;

  constructor(link: RedisLink, share: Share, fallbackRate: ExactRate | undefined) {
    this.#link = link;
    this.#share = share;
    this.#fallbackRate = fallbackRate;
    this.rate = this.#initialRate = share.bucket.rate;
    share.bucket = this.#bucket = new LeasedBucket(this.rate, now(), () => {
      if (this.#state !== 'down') this.#callSoon();
    });
    this.#callSoon();
  }

  /** Resolves after the first try to store it. It is tried until Redis has it. */
  setRate(rate: ExactRate, options: WaitOptions | undefined): Promise<void> {
    this.rate = rate;
    this.#setAt = UNSAVED;
    this.#applyRate();
    this.#callSoon();
    const tried = new Promise<void>((resolve) => this.#setters.push(resolve));
    return waitFor<void>(options, (resolve) => void tried.then(resolve));
  }

  close(): void {
    this.#closed = true;
    this.#poll.clear();
    this.#link.close();
  }

  #callSoon(): void {
    if (this.#calling) return;
    this.#calling = true;
    queueMicrotask(() => void this.#callWhileNeeded());
  }

  async #callWhileNeeded(): Promise<void> {
    let needed = !this.#closed;
    // A rate that was set just before `close` is still saved.
    while (needed || this.#setters.length > 0) {
      const setters = this.#setters.splice(0);
      const answered = await this.#call();
      for (const resolve of setters) resolve();
      needed = answered && !this.#closed && this.#bucket.short;
    }
    this.#calling = false;
    if (!this.#closed) this.#poll.setAt(now() + POLL);
  }

  async #call(): Promise<boolean> {
    this.#share.fill(now());
    const { rate } = this;
    const { wanted, handedBack } = this.#bucket.placeOrder();
    const { bytesPerSecond, burst } = this.#setAt === NEVER_SET ? this.#initialRate : rate;
    const args = [this.#id, bytesPerSecond, burst, this.#setAt, wanted, handedBack];
    const reply = await this.#link.run(SYNC, KEYS, args).catch(() => undefined);
    if (!reply) this.#onFailure();
    // Otherwise the rate was set meanwhile, and the next call says so.
    else if (rate === this.rate) this.#onReply(reply.map(Number) as Reply);
    return reply !== undefined;
  }

  #onReply([bytesPerSecond, burst, setAt, leased, wait, processes]: Reply): void {
    const isSame = bytesPerSecond === this.rate.bytesPerSecond && burst === this.rate.burst;
    const changed = this.#state !== 'up' || !isSame;
    this.#state = 'up';
    this.#setAt = setAt;
    this.#processes = processes;
    if (changed) {
      this.rate = { bytesPerSecond, burst };
      this.#applyRate();
    }
    if (leased === 0) return;
    this.#bucket.addLease(leased, now() + wait / 1000);
    this.#share.wake();
  }

  #onFailure(): void {
    if (this.#state === 'down') return;
    this.#state = 'down';
    this.#applyRate();
  }

  #applyRate(): void {
    const down = this.#state === 'down';
    const fallingBack = down && this.#link.outagePolicy === 'fallback';
    const rate = fallingBack ? this.#localRate() : this.rate;
    // Until Redis has answered, a constructor's Infinity may not be the limit.
    const unlimited = this.rate !== this.#initialRate && rate.bytesPerSecond === Infinity;
    this.#share.change(() => this.#bucket.reset(rate, !fallingBack && !unlimited));
  }

  #localRate(): ExactRate {
    const { bytesPerSecond, burst } = this.rate;
    const given = this.#fallbackRate;
    if (given) return given.bytesPerSecond <= bytesPerSecond ? given : this.rate;
    return {
      bytesPerSecond: bytesPerSecond / this.#processes,
      burst: Math.ceil(burst / this.#processes),
    };
  }
}
