import type { WaitOptions } from '@x/core';
import { Alarm, bindContext, waitFor } from '@x/core/internal';
import { type RedisLink, SharedSetting } from '@x/core/internal/redis';
import { nextMicrotask } from '../next-microtask.ts';
import { noop } from '../noop.ts';
import { type ExactRate, isSameRate } from '../rate.ts';
import type { Background, Share } from '../schedule/share.ts';
import { LeasedBucket } from './leased-bucket.ts';
import { KEYS, LEAVE, LONGEST_CARRY, SYNC } from './script.ts';

/** The most milliseconds between two calls, and so what it takes to hear of a new rate. */
const POLL = 500;

type State = 'new' | 'up' | 'down';
type Reply = [number, number, number, number, number, number, number];

/** Keeps a share supplied with leases and with the shared rate, by one call to Redis at a time. */
export class RateSync implements Background {
  readonly #link: RedisLink;
  readonly #share: Share;
  readonly #bucket: LeasedBucket;
  readonly #setting: SharedSetting<ExactRate>;
  readonly #fallbackRate: ExactRate | undefined;
  readonly #id = crypto.randomUUID();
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
  #closed = false;

  constructor(link: RedisLink, share: Share, fallbackRate: ExactRate | undefined) {
    this.#link = link;
    this.#share = share;
    this.#fallbackRate = fallbackRate;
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

  /** Resolves after the first try to store it. It is tried until Redis has it. */
  setRate(rate: ExactRate, options: WaitOptions | undefined): Promise<void> {
    this.#setting.set(rate);
    this.#applyRate(this.#state);
    this.#callSoon();
    const tried = new Promise<void>((resolve) => this.#setters.push(resolve));
    return waitFor<void>(options, (resolve) => void tried.then(resolve));
  }

  close(): void {
    this.#stop();
    this.#link.close();
  }

  /**
   * Stops, as a group has forgotten the key. The link stays open, so the client's errors still
   * crash nothing.
   */
  retire(): void {
    if (this.#share.closed) return this.close();
    this.#stop();
    this.#link.silence();
    // Otherwise the key's next throttle would count this one as another process, and get less in an
    // outage.
    if (this.#state === 'up') this.#link.run(LEAVE, KEYS, [this.#id]).catch(noop);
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
      const answered = await this.#call();
      for (const resolve of setters) resolve();
      needed = answered && !this.#closed && this.#bucket.needsRequest;
    }
    this.#calling = false;
    if (!this.#closed) this.#poll.setAt(performance.now() + POLL);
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
    this.#bucket.addLease(leased, performance.now() + wait / 1000);
    // The rate was set here during the call, so this lease was granted at the old one.
    if (!isSameRate(this.rate, value)) this.#carryLeasesOver(value);
    this.#share.wake();
    return true;
  }

  #exchange() {
    this.#share.fill(performance.now());
    const request = this.#bucket.nextRequest();
    let { handedBack } = request;
    return this.#setting.exchange(async (own) => {
      const { value: rate } = own;
      const args = [
        this.#id,
        rate.bytesPerSecond,
        rate.burst,
        own.setAt,
        request.wanted,
        handedBack,
      ];
      const reply = (await this.#link.run(SYNC, KEYS, args)).map(Number) as Reply;
      const [bytesPerSecond, burst, setAt, leased, wait, processes, time] = reply;
      // If there is a second call, its lease takes the place of this one.
      handedBack = leased;
      return { value: { bytesPerSecond, burst }, setAt, time, leased, wait, processes };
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
      } else if (state === 'down' && this.#link.outagePolicy === 'fallback') {
        this.#bucket.reset(this.#localRate(), false);
      } else {
        // Until Redis has answered, a constructor's Infinity may not be the limit.
        this.#bucket.reset(rate, !isUnlimited || this.#setting.isInitial);
      }
    });
  }

  /** Keeps this process's part of what Redis carries over from leases at the rate `before`. */
  #carryLeasesOver(before: ExactRate): void {
    const { bytesPerSecond, burst } = this.rate;
    const carried = burst + (bytesPerSecond * LONGEST_CARRY) / 1000;
    const speedUp = Math.max(bytesPerSecond / before.bytesPerSecond, 1);
    this.#bucket.carryOver(Math.ceil(carried / this.#processes), speedUp);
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
