/// <reference lib="esnext.disposable" preserve="true" />
import type { WaitOptions } from '@x/core';
import {
  checkDuration,
  checkInteger,
  checkLimit,
  checkOptional,
  checkOptions,
  closedError,
  Fifo,
  waitFor,
} from '@x/core/internal';
import { type RedisClient, RedisLink, type RedisOptions } from '@x/core/internal/redis';
import { Limiter } from '../limiter.ts';
import { noop } from '../noop.ts';
import { createPermit, type Permit } from '../permit.ts';
import { PermitSubscription } from './permit-subscription.ts';
import { ProcessRecord } from './process-record.ts';
import { RepeatingTask } from './repeating-task.ts';
import { FORMAT } from './report-script.ts';

/** Milliseconds between renewals while this process holds or wants a permit, and while not. */
const BUSY_PAUSE = 250;
const IDLE_PAUSE = 750;
/** The longest `leaseTime`: far less than the day after which unused keys expire. */
const LONGEST_LEASE = 3_600_000;

/** Options of a {@link RedisLimiter}. */
export interface RedisLimiterOptions extends RedisOptions {
  /**
   * The cap over all processes, until any of them calls `setMax`. If their values differ, one
   * process's applies for as long as it lives.
   */
  max: number;
  /**
   * Milliseconds after which the permits of a silent process go to others: from 100 to an hour,
   * 10,000 by default. Keep it above the longest pause of your event loop.
   */
  leaseTime?: number | undefined;
  /**
   * This process's own cap during an outage, never above the shared one. By default the shared cap
   * divided by the number of processes last seen, rounded up.
   */
  fallbackMax?: number | undefined;
}

/**
 * A `Limiter` whose cap is shared by all processes that use the same Redis key. Callers in one
 * process are served in order, and processes take turns. Disposal closes it.
 *
 * @example
 * ```ts no-run
 * import { limitServer } from '@x/limit-listener';
 * import { RedisLimiter } from '@x/limit-listener/redis';
 * import { Redis } from 'ioredis';
 * import { createServer } from 'node:http';
 *
 * const limiter = new RedisLimiter(new Redis(), { key: 'api', max: 500 });
 * limitServer(createServer().listen(8080), { limiter });
 * ```
 */
export class RedisLimiter implements AsyncDisposable {
  readonly #link: RedisLink;
  readonly #record: ProcessRecord;
  readonly #subscription: PermitSubscription;
  readonly #reports = new RepeatingTask(() => this.#exchange());
  /**
   * Queues this process's callers. Its cap is 0, except for an instant, to let in as many as Redis
   * has granted, and during an outage, when it is the fallback cap.
   */
  readonly #local = new Limiter(0);
  /** The calls of `tryAcquire` that are yet to be answered. */
  readonly #tries = new Fifo<() => void>();
  readonly #leaseTime: number;
  readonly #fallbackMax: number | undefined;
  #closed: { readonly cause: unknown; readonly done: Promise<void> } | undefined;

  /** `client` is a connected client of ioredis or redis (node-redis), which stays yours to close. */
  constructor(client: RedisClient, options: RedisLimiterOptions) {
    checkOptions(options);
    const { max, leaseTime = 10_000, fallbackMax } = options;
    checkLimit('max', max);
    this.#leaseTime = checkInteger('leaseTime', leaseTime, 100, LONGEST_LEASE);
    if (fallbackMax !== undefined) this.#fallbackMax = checkLimit('fallbackMax', fallbackMax);
    this.#link = new RedisLink(client, FORMAT, options);
    this.#record = new ProcessRecord(this.#link, max, leaseTime);
    this.#subscription = new PermitSubscription(client, () => this.#reportSoon());
    this.#reports.soon();
  }

  /** The shared cap, as last heard. */
  get max(): number {
    return this.#record.max;
  }

  /** The permits held in all processes, as last heard. During an outage, only this one's. */
  get active(): number {
    const { active, ownActive } = this.#record.last;
    return this.#local.active + (this.#isCutOff ? 0 : active - ownActive);
  }

  /** The calls that wait in all processes, as last heard. During an outage, only this one's. */
  get waiting(): number {
    const { waiting, ownWaiting } = this.#record.last;
    return this.#local.waiting + (this.#isCutOff ? 0 : waiting - ownWaiting);
  }

  /** Whether {@link close} was called. */
  get closed(): boolean {
    return this.#closed !== undefined;
  }

  /** Waits in line for a permit. A cancelled call gives up its place and takes none. */
  async acquire(options?: WaitOptions): Promise<Permit> {
    const acquired = this.#local.acquire(options);
    // If this process is in Redis's queue already, it will get a message, and reports the new count
    // then.
    if (this.#record.last.ownWaiting === 0) this.#reportSoon();
    return this.#reportingRelease(await acquired);
  }

  /** Asks Redis once: a permit if one is free, and otherwise `undefined`. */
  tryAcquire(options?: WaitOptions): Promise<Permit | undefined> {
    return waitFor(options, (resolve, reject) => {
      const answer = (): void => {
        if (this.#closed) return reject(closedError('limiter', this.#closed.cause));
        const permit = this.#local.tryAcquire();
        resolve(permit && this.#reportingRelease(permit));
      };
      const needsNoAsking = this.#isCutOff || this.#local.waiting > 0;
      if (needsNoAsking && this.#tries.size === 0) return answer();
      const place = this.#tries.push(answer);
      this.#reportSoon();
      return () => void this.#tries.remove(place);
    });
  }

  /**
   * Changes the cap for all processes, now and after their restarts. Lowering it takes no permit
   * away. Resolves when Redis has it or has failed to answer: in an outage the change applies here,
   * and is sent when Redis is back, unless a later one was made elsewhere. Cancelling ends only the
   * wait.
   */
  setMax(max: number, options?: WaitOptions): Promise<void> {
    checkLimit('max', max);
    if (options !== undefined) checkOptions(options);
    checkOptional('signal', options?.signal, 'AbortSignal');
    if (options?.timeout !== undefined) checkDuration('timeout', options.timeout);
    if (this.#closed) throw closedError('limiter', this.#closed.cause);
    this.#record.setMax(max);
    return this.#reports.flush(options);
  }

  /**
   * Rejects all who wait, and all later calls, with a `ClosedError` whose `cause` is `reason`, and
   * gives back all of this process's permits, also those still held. Resolves when Redis has been
   * told or has failed to answer. Can be repeated.
   */
  close(reason?: unknown): Promise<void> {
    this.#closed ??= { cause: reason, done: this.#reports.flush() };
    this.#local.close(reason);
    this.#answerTries(Infinity);
    this.#subscription.close();
    return this.#closed.done;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Whether it is without Redis: in an outage, or closed. */
  get #isCutOff(): boolean {
    return this.#link.down || this.closed;
  }

  #reportingRelease(permit: Permit): Permit {
    return createPermit(() => {
      permit.release();
      this.#reportSoon();
    });
  }

  /** In an outage only the periodic reports are sent. */
  #reportSoon(): void {
    if (!this.#isCutOff) this.#reports.soon();
  }

  /** One round trip. Gives the pause until the next. */
  async #exchange(): Promise<number> {
    if (this.#closed) {
      await this.#record.leave().catch(noop);
      this.#link.close();
      return Infinity;
    }
    const local = this.#local;
    const demand = { held: local.active, wanted: local.waiting, tries: this.#tries.size };
    const granted = await this.#record.report(demand).catch(noop);
    if (granted === undefined) this.#fallBack();
    // Permits that the fallback cap has let out during the round trip count against the grant.
    else this.#handOut(Math.min(local.active, demand.held) + granted, demand.tries);
    if (local.waiting === 0) this.#subscription.closeIfUnused();
    const isBusy = local.active + local.waiting > 0 || this.#link.down;
    return Math.min(isBusy ? BUSY_PAUSE : IDLE_PAUSE, this.#leaseTime / 4);
  }

  /**
   * Lets callers in until this process holds `allowance` permits, and answers the first `tries`.
   */
  #handOut(allowance: number, tries: number): void {
    const local = this.#local;
    local.setMax(allowance);
    this.#answerTries(tries);
    local.setMax(0);
    const { ownActive, ownWaiting, channel } = this.#record.last;
    const [waits, isInLine] = [local.waiting > 0, ownWaiting > 0];
    if (waits && isInLine) this.#subscription.listen(channel);
    // Callers have come or gone during the round trip.
    if (local.active !== ownActive || waits !== isInLine) this.#reportSoon();
  }

  #fallBack(): void {
    // The subscription's connection may lead to a server that has gone.
    this.#subscription.close();
    const { max, last } = this.#record;
    const share = this.#fallbackMax ?? Math.ceil(max / Math.max(last.processes, 1));
    this.#local.setMax(this.#link.outagePolicy === 'hold' ? 0 : Math.min(share, max));
    this.#answerTries(Infinity);
  }

  #answerTries(count: number): void {
    while (count-- > 0 && this.#tries.size > 0) this.#tries.shift()!();
  }
}
