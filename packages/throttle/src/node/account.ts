import { LimitError } from '@x/core';
import { Fifo, type FifoEntry, nextTurn } from '@x/core/internal';
import { nextMicrotask } from '../next-microtask.ts';
import { Flow } from '../schedule/flow.ts';
import type { Share } from '../schedule/share.ts';
import type { WireCounter } from './wire-counter.ts';

/** No larger piece passes, whatever the burst, so that a change of rate applies to the rest. */
const LARGEST_PIECE = 2 * 2 ** 20;
/** The most that is charged without waiting for tokens. More could stall all who share the limit. */
const LARGEST_OVERDRAFT = 32_768;
/** What is left of a grant after overhead does not cut this up: some apps take a chunk for a line. */
const SMALL_MESSAGE = 512;

/** Whom an {@link Account} belongs to. */
export interface AccountHolder {
  /** Is told, with 1 and then -1, when the limit starts and stops holding bytes back. */
  hold?(change: number): void;
  /** The Throttle was closed, or a quota is used up. */
  fail(error: Error): void;
}

/** A valve, as the {@link Account} that it waits for sees it. */
export interface Waiter {
  /** The account's own. */
  place: FifoEntry<Waiter> | undefined;
  retry(): void;
}

/**
 * Buys tokens for one direction of a stream or connection. However many valves draw on it, such as
 * those of HTTP/2 streams, they take turns, and it has one stream's part of the limit.
 *
 * With a {@link WireCounter} it also pays for _overhead_: bytes that crossed the wire and go through
 * no valve, such as headers, frames and TLS records. They are paid for afterwards, ahead of payload.
 */
export class Account {
  /** The bytes that its valves hold. They keep it up to date. */
  queued = 0;
  readonly #holder: AccountHolder;
  readonly #wire: WireCounter | undefined;
  /** `undefined` without a limit. */
  #flow: Flow | undefined;
  #paid = 0;
  #overheadPaid = 0;
  #waiters: Fifo<Waiter> | undefined;
  #afterOverhead: Fifo<{ readonly paid: number; readonly callback: () => void }> | undefined;
  #isWaiting = false;
  #isHolding = false;

  constructor(share: Share | undefined, holder: AccountHolder, wire?: WireCounter) {
    this.#flow = share && new Flow(share);
    this.#holder = holder;
    this.#wire = wire;
  }

  get share(): Share | undefined {
    return this.#flow?.share;
  }

  /** Whether it is a whole connection's. */
  get countsWire(): boolean {
    return this.#wire !== undefined;
  }

  /** The most that its limits allow: 0 while one is paused or closed. */
  get bytesPerSecond(): number {
    let rate = Infinity;
    for (let { share } = this; share; share = share.parent) {
      rate = Math.min(rate, share.paused || share.closed ? 0 : share.bucket.rate.bytesPerSecond);
    }
    return rate;
  }

  /** The least that a quota over it has left. */
  get quotaLeft(): number {
    return this.#flow?.quotaLeft ?? Infinity;
  }

  /** Whether a byte could pass now. */
  get hasTokens(): boolean {
    return !this.#isWaiting && (this.#flow?.hasTokens ?? true);
  }

  /** Whether bytes wait for tokens. Output's overhead has gone already, so it keeps nothing waiting. */
  get isHolding(): boolean {
    return this.#isHolding;
  }

  /** Puts it under another limit, or under none. */
  setShare(share: Share | undefined): void {
    this.#flow?.cancel();
    this.#flow = share && new Flow(share);
    if (this.#isWaiting) nextMicrotask(this.#onTokens);
  }

  /** The fast path: whether `count` bytes, which no valve holds, may pass at once and whole. */
  admits(count: number): boolean {
    if (!this.#flow || count === 0) return true;
    if (count > LARGEST_PIECE) return false;
    const unpaid = this.#unpaid();
    if (unpaid === undefined) return this.#payWhole(count);
    return this.#payWhole(this.#wire!.isInput ? unpaid : count + Math.max(unpaid, 0));
  }

  /**
   * Gives how many of `wanted` bytes, which a valve holds, may pass now. If that is none, `waiter`
   * is told when it is its turn.
   */
  request(wanted: number, waiter: Waiter): number {
    const count = this.#flow ? this.#take(Math.min(wanted, LARGEST_PIECE)) : wanted;
    if (count > 0) return count;
    waiter.place = (this.#waiters ??= new Fifo()).push(waiter);
    this.#wait(wanted);
    return 0;
  }

  /** Pays for the overhead so far: now, or as tokens come. */
  chargeOverhead(): void {
    if (!this.#flow || this.#isWaiting) return;
    const overhead = this.#unpaid() ?? 0;
    if (this.#payWhole(overhead)) return;
    // Takes nothing yet, as part of it may be payload that is about to reach a valve.
    this.#buy(0);
    this.#wait(overhead);
  }

  /**
   * Charges the overhead so far, and returns whether no more than `slack` bytes of it are unpaid.
   * Those who wait in {@link afterOverhead} come first.
   */
  isPaidUp(slack: number): boolean {
    this.chargeOverhead();
    if (this.#afterOverhead?.size) return false;
    return !this.#isWaiting || (this.#unpaid() ?? 0) <= slack;
  }

  /** Calls back, in the order of these calls, once the overhead so far has been paid for. */
  afterOverhead(slack: number, callback: () => void): void {
    if (this.isPaidUp(slack)) return callback();
    const paid = this.#overheadPaid + (this.#unpaid() ?? 0);
    (this.#afterOverhead ??= new Fifo()).push({ paid, callback });
  }

  /** Charges for `count` bytes that pass without waiting. Later bytes wait for it. */
  overdraw(count: number): void {
    this.#paid += count;
    this.#flow?.overdraw(count, LARGEST_OVERDRAFT);
  }

  /** Takes a {@link request} back. */
  withdraw({ place }: Waiter): void {
    if (!place || !this.#waiters?.remove(place)) return;
    if (this.#waiters.size === 0 && !this.#wire) this.setShare(this.share);
    this.#updateHolding();
  }

  /** Charges what is left of the overhead, and lets all else pass. */
  close(): void {
    const overhead = this.#unpaid() ?? 0;
    this.#flow?.cancel();
    if (overhead > 0) this.overdraw(overhead);
    this.#afterOverhead = undefined;
    this.#paid = 0;
    this.#wire?.reset();
    this.setShare(undefined);
    this.#setHolding(false);
  }

  /** The bytes of the wire that are neither paid for nor in a valve. Below 0, paid for in advance. */
  #unpaid(): number | undefined {
    const count = this.#wire?.count();
    if (count === undefined) return undefined;
    return count - this.#paid - (this.#wire!.isInput ? this.queued : 0);
  }

  #payWhole(count: number): boolean {
    if (count <= 0) return true;
    if (this.#isWaiting || !this.#flow!.takeWhole(count)) return false;
    this.#paid += count;
    return true;
  }

  #take(wanted: number): number {
    const unpaid = this.#unpaid() ?? 0;
    if (unpaid < 0 && this.#wire!.isInput) return Math.min(wanted, -unpaid);
    if (this.#isWaiting || this.#payOverhead(unpaid) > 0) return 0;
    return this.#buy(wanted);
  }

  /** Pays as much of `overhead` as it can, and gives the rest. */
  #payOverhead(overhead: number): number {
    for (let count; overhead > 0 && (count = this.#buy(overhead)) > 0; overhead -= count) {
      this.#overheadPaid += count;
      if (this.queued <= SMALL_MESSAGE) this.#flow?.returnCreditIfBelow(this.queued);
    }
    return overhead;
  }

  #buy(wanted: number): number {
    try {
      const count = this.#flow!.take(wanted);
      this.#paid += count;
      return count;
    } catch (error) {
      // It waits from here on, for tokens that never come.
      this.#isWaiting = true;
      if (error instanceof LimitError && this.#wire?.isInput && this.queued > 0) {
        nextTurn(() => this.#failAfterPaidInput(error));
      } else this.#holder.fail(error as Error);
      return 0;
    }
  }

  /**
   * TLS and HTTP/2 hand a read on in parts, and the later ones look like overhead until they reach a
   * valve. By now they have, so the payload that was paid for as overhead can pass.
   */
  #failAfterPaidInput(error: Error): void {
    for (let count = this.#waiters?.size ?? 0; count > 0; count--) this.#waiters!.shift()?.retry();
    if (this.#flow) this.#holder.fail(error);
  }

  #wait(wanted: number): void {
    if (!this.#isWaiting) {
      this.#isWaiting = true;
      this.#flow!.wait(wanted, this.#onTokens);
    }
    this.#updateHolding();
  }

  readonly #onTokens = (): void => {
    if (!this.#flow?.isWaiting) this.#serve();
  };

  #serve(): void {
    this.#isWaiting = false;
    const overhead = this.#flow ? this.#payOverhead(this.#unpaid() ?? 0) : 0;
    if (overhead > 0) this.#wait(overhead);
    const calls = this.#afterOverhead;
    while (calls?.first && (overhead <= 0 || calls.first.paid <= this.#overheadPaid)) {
      calls.shift()!.callback();
    }
    while (!this.#isWaiting && this.#waiters?.first) this.#waiters.shift()!.retry();
    this.#updateHolding();
  }

  #updateHolding(): void {
    this.#setHolding(this.#isWaiting && (this.#wire?.isInput || Boolean(this.#waiters?.size)));
  }

  #setHolding(isHolding: boolean): void {
    if (isHolding === this.#isHolding) return;
    this.#isHolding = isHolding;
    this.#holder.hold?.(isHolding ? 1 : -1);
  }
}
