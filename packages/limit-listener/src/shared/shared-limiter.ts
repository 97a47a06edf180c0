/// <reference lib="esnext.disposable" preserve="true" />
import type { WaitOptions } from '@x/core';
import {
  checkDuration,
  checkLimit,
  checkOptional,
  checkOptions,
  closedError,
  Fifo,
  waitFor,
} from '@x/core/internal';
import { Limiter } from '../limiter.ts';
import { noop } from '../noop.ts';
import { createPermit, type Permit } from '../permit.ts';
import type { CapStore, OpenCapStore } from './cap-store.ts';
import { ProcessRecord } from './process-record.ts';
import { RepeatingTask } from './repeating-task.ts';

/** Milliseconds between reports while this process holds or wants a permit, and while not. */
const BUSY_PAUSE = 250;
const IDLE_PAUSE = 750;

/** A `Limiter` whose count is kept in a store that several processes share. Disposal closes it. */
export abstract class SharedLimiter implements AsyncDisposable {
  readonly #store: CapStore;
  readonly #record: ProcessRecord;
  readonly #reports = new RepeatingTask(() => this.#exchange());
  /**
   * Queues this process's callers. Its cap is 0, except for an instant, to let in as many as the
   * store has granted, and during an outage, when it is the fallback cap.
   */
  readonly #local = new Limiter(0);
  /** The calls of `tryAcquire` that are yet to be answered. */
  readonly #tries = new Fifo<() => void>();
  #closed: { readonly cause: unknown; readonly done: Promise<void> } | undefined;
  /** Whether it closed as the store cannot be used. */
  #isUnusable = false;

  /** @internal */
  constructor(max: number, openStore: OpenCapStore) {
    checkLimit('max', max);
    this.#store = openStore({
      onNews: () => this.#reportSoon(),
      onUnusable: (reason) => {
        this.#isUnusable = true;
        void this.close(reason);
      },
    });
    this.#record = new ProcessRecord(this.#store, max);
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

  /** Whether {@link close} was called, or a worker has no primary to ask. */
  get closed(): boolean {
    return this.#closed !== undefined;
  }

  /** Waits in line for a permit. A cancelled call gives up its place and takes none. */
  async acquire(options?: WaitOptions): Promise<Permit> {
    const acquired = this.#local.acquire(options);
    this.#store.noteWaiter?.(acquired);
    // A store in which processes take turns need not hear of each caller. It sends news at our turn.
    if (this.#store.noteWaiter || this.#record.last.ownWaiting === 0) this.#reportSoon();
    return this.#reportingRelease(await acquired);
  }

  /** Asks the store once: a permit if one is free, and otherwise `undefined`. */
  tryAcquire(options?: WaitOptions): Promise<Permit | undefined> {
    return waitFor(options, (resolve, reject) => {
      const answer = (): void => {
        if (this.#closed) return reject(closedError('limiter', this.#closed.cause));
        const permit = this.#local.tryAcquire();
        resolve(permit && this.#reportingRelease(permit));
      };
      const isInLine = this.#local.waiting > 0 && this.#record.last.ownWaiting > 0;
      const needsNoAsking = this.#isCutOff || isInLine;
      if (needsNoAsking && this.#tries.size === 0) return answer();
      const place = this.#tries.push(answer);
      this.#reportSoon();
      return () => void this.#tries.remove(place);
    });
  }

  /**
   * Changes the cap for all processes, now and after their restarts. Lowering it takes no permit
   * away. Resolves when the store has it or has failed to answer: in an outage of Redis the change
   * applies here, and is sent when Redis is back, unless a later one was made elsewhere. Cancelling
   * ends only the wait.
   */
  setMax(max: number, options?: WaitOptions): Promise<void> {
    checkLimit('max', max);
    if (options !== undefined) checkOptions(options);
    checkOptional('signal', options?.signal, 'AbortSignal');
    if (options?.timeout !== undefined) checkDuration('timeout', options.timeout);
    if (this.#closed) throw closedError('limiter', this.#closed.cause);
    this.#record.setMax(max);
    return this.#reports.flush(options).then(() => {
      if (this.#isUnusable) throw closedError('limiter', this.#closed!.cause);
    });
  }

  /**
   * Rejects all who wait, and all later calls, with a `ClosedError` whose `cause` is `reason`, and
   * gives back all of this process's permits, also those still held. Resolves when the store has
   * been told or has failed to answer. Can be repeated.
   */
  close(reason?: unknown): Promise<void> {
    this.#closed ??= { cause: reason, done: this.#reports.flush() };
    this.#local.close(reason);
    this.#answerTries(Infinity);
    this.#store.stopListening?.();
    return this.#closed.done;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Whether it is without the store: in an outage, or closed. */
  get #isCutOff(): boolean {
    return this.#store.down || this.closed;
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
      this.#store.close();
      return Infinity;
    }
    const local = this.#local;
    const demand = { held: local.active, wanted: local.waiting, tries: this.#tries.size };
    const granted = await this.#record.report(demand).catch(noop);
    if (granted === undefined) this.#fallBack(demand.held);
    // Permits that the fallback cap has let out during the round trip count against the grant.
    else this.#handOut(Math.min(local.active, demand.held) + granted, demand.tries);
    const isBusy = local.active + local.waiting > 0 || this.#store.down;
    return Math.min(isBusy ? BUSY_PAUSE : IDLE_PAUSE, this.#store.leaseTime / 4);
  }

  /**
   * Lets callers in until this process holds `allowance` permits, and answers the first `tries`.
   */
  #handOut(allowance: number, tries: number): void {
    const local = this.#local;
    local.setMax(allowance);
    this.#answerTries(tries);
    local.setMax(0);
    const { ownActive, ownWaiting } = this.#record.last;
    const [waits, isInLine] = [local.waiting > 0, ownWaiting > 0];
    this.#store.listenWhile?.(waits && isInLine);
    // Callers have come or gone during the round trip.
    if (local.active !== ownActive || waits !== isInLine) this.#reportSoon();
  }

  #fallBack(held: number): void {
    this.#store.stopListening?.();
    const { max, last } = this.#record;
    this.#local.setMax(this.#store.fallbackMax(max, last, held));
    this.#answerTries(Infinity);
  }

  #answerTries(count: number): void {
    while (count-- > 0 && this.#tries.size > 0) this.#tries.shift()!();
  }
}
