import type { WaitOptions } from '@x/core';
import { closedError, type FifoEntry, overLimit, waitFor } from '@x/core/internal';
import { noop } from '../noop.ts';
import { QueueMember } from './fair-queue.ts';
import type { TokenHolder } from './unspent-tokens.ts';
import type { Share, Waiter } from './share.ts';

/**
 * Gets tokens for one stream from a share, and from the shares above that. It needs no closing,
 * unless it is waiting.
 *
 * A stream asks for one chunk at a time. If each wake-up granted no more than that, streams with
 * small chunks would starve. So a flow asks for twice what it spent of its last grant, and keeps
 * the surplus as _credit_ for the chunks that follow. Credit that is unspent a tick later goes back
 * to the buckets. The flow asks for less only after that, and not after a small grant, which may
 * just mean that tokens were scarce.
 *
 * A quota is checked when tokens are spent, and not when they are granted. So credit uses none of
 * it.
 */
export class Flow extends QueueMember implements Waiter, TokenHolder {
  readonly share: Share;
  readonly weight = 1;
  room = 0;
  unspentEntry: FifoEntry<TokenHolder> | undefined;
  dueAt = 0;
  #credit = 0;
  #creditSpent = 0;
  /** How many tokens it asked for in its last wait. */
  #requestSize = 0;
  /** Whether it has had tokens in this wait. */
  #granted = false;
  /** The bytes that it waits to pass, or 0 if it does not wait. */
  #wanted = 0;
  /** While it waits: its place among the waiters of each share, from its own upwards. */
  readonly #entries: FifoEntry<Waiter>[] = [];
  #onReady: () => void = noop;

  constructor(share: Share) {
    super();
    this.share = share;
    share.hasUsers = true;
  }

  get isWaiting(): boolean {
    return this.#wanted > 0;
  }

  /** The least that a quota has left, here or above. */
  get quotaLeft(): number {
    let left = Infinity;
    for (let share: Share | undefined = this.share; share; share = share.parent) {
      left = Math.min(left, share.quotaLeft);
    }
    return left;
  }

  /** Whether a byte could pass now. */
  get hasTokens(): boolean {
    this.share.linkToSuccessor();
    return this.#allowance(1, performance.now()) > 0;
  }

  /**
   * Takes tokens for as much of `wanted` bytes as may pass now in one piece, which may be none.
   * Throws `ClosedError` if a share is closed, and `LimitError` if a quota is used up.
   */
  take(wanted: number): number {
    if (wanted > 0 && this.share.passUntimed(wanted)) return wanted;
    this.share.linkToSuccessor();
    const time = performance.now();
    const count = this.#allowance(wanted, time);
    if (count > 0) this.#spend(count, time);
    else this.throwIfRefused(wanted && 1);
    return count;
  }

  /** Takes tokens for all of `count` bytes, if they may pass now in one piece, or else for none. */
  takeWhole(count: number): boolean {
    if (this.share.passUntimed(count)) return true;
    this.share.linkToSuccessor();
    const time = performance.now();
    if (this.#allowance(count, time) < count) return false;
    this.#spend(count, time);
    return true;
  }

  /**
   * Counts bytes that have passed already, and spends tokens for up to `most` of them even if the
   * buckets go below zero. If no token is available it spends none, so that debt cannot pile up.
   * The count stops at a quota.
   */
  overdraw(passed: number, most: number): void {
    if (this.takeWhole(passed)) return;
    const count = Math.min(passed, Math.max(this.quotaLeft, 0));
    const spent = this.hasTokens ? Math.min(count, most) : 0;
    this.giveBack(-spent);
    this.#count(count - spent, performance.now());
  }

  /** After `take` gave nothing: calls `onReady`, never synchronously, when it is worth another try. */
  wait(wanted: number, onReady: () => void): void {
    this.share.linkToSuccessor();
    const time = performance.now();
    this.#wanted = wanted;
    this.#onReady = onReady;
    this.room = this.#requestSize = Math.max(wanted, 2 * this.#creditSpent, this.#requestSize);
    this.#creditSpent = 0;
    this.#granted = false;
    let firstTurn = wanted;
    let level = 0;
    for (let share: Share | undefined = this.share; share; share = share.parent) {
      share.fill(time);
      this.#entries[level++] = share.enter(this, wanted);
      firstTurn = Math.min(firstTurn, share.bucket.turn);
    }
    this.share.queue.add(this, firstTurn);
    this.share.settle(time, firstTurn);
  }

  /** {@link wait} as a promise. */
  ready(wanted: number, options: WaitOptions): Promise<void> {
    return waitFor<void>(options, (resolve) => {
      this.wait(wanted, resolve);
      return () => this.cancel();
    });
  }

  /**
   * Stops waiting, and returns its credit. An `onReady` that is already scheduled is still called.
   */
  cancel(): void {
    this.#stopWaiting(performance.now());
    this.returnCredit();
  }

  /** Undoes a `take`, for bytes that did not pass after all. */
  giveBack(count: number): void {
    this.share.linkToSuccessor();
    const time = performance.now();
    for (let share: Share | undefined = this.share; share; share = share.parent) {
      share.bucket.spend(-count);
      share.meter?.add(-count, time);
    }
    this.share.settle(time);
  }

  grant(count: number): boolean {
    const isFirst = !this.#granted;
    this.#granted = true;
    this.room -= count;
    this.#credit += count;
    return isFirst;
  }

  wake(time: number): void {
    this.#stopWaiting(time);
    if (this.#credit > 0) this.share.unspent.add(this, time);
    this.share.timer.soon(this.#onReady);
  }

  returnCredit(): void {
    const credit = this.#credit;
    this.#credit = this.#requestSize = 0;
    if (credit === 0) return;
    this.share.unspent.remove(this);
    this.share.queue.refund(this, credit);
    for (let share: Share | undefined = this.share; share; share = share.parent) {
      share.bucket.spend(-credit);
      share.parent?.queue.refund(share, credit / share.weight);
    }
    this.share.settle(performance.now());
  }

  /** Gives up credit that would pay for only part of `count` bytes. */
  returnCreditIfBelow(count: number): void {
    if (this.#credit > 0 && this.#credit < count) this.returnCredit();
  }

  /** Throws if no wait would let `count` more bytes pass. */
  throwIfRefused(count: number): void {
    for (let share: Share | undefined = this.share; share; share = share.parent) {
      if (share.closed) throw closedError('throttle', share.closed.cause);
      if (count > 0 && count > share.quotaLeft) {
        this.returnCredit();
        throw overLimit('The traffic', share.meter!.quota, 'quota');
      }
    }
  }

  /** How many of `wanted` bytes may pass now: on credit, or else if nobody is queueing. */
  #allowance(wanted: number, time: number): number {
    const onCredit = this.#credit > 0;
    let count = onCredit ? Math.min(wanted, this.#credit) : wanted;
    for (let share: Share | undefined = this.share; share; share = share.parent) {
      if (share.paused || share.closed) return 0;
      const { bucket } = share;
      const { quotaLeft } = share;
      if (quotaLeft <= 0) return 0;
      count = Math.min(count, bucket.rate.burst, quotaLeft);
      // Under a quota, bytes on credit need a `fill` too: it stops `passUntimed`.
      if (!onCredit || quotaLeft < Infinity) share.fill(time);
      if (onCredit) continue;
      if (share.queue.size > 0) return 0;
      count = Math.min(count, bucket.offer(Math.min(count, share.minPiece)));
    }
    return count;
  }

  #count(count: number, time: number): void {
    for (let share: Share | undefined = this.share; share; share = share.parent) {
      share.meter?.add(count, time);
    }
  }

  #spend(count: number, time: number): void {
    this.#count(count, time);
    if (this.#credit === 0) return this.share.pass(this, count, time);
    this.#creditSpent += count;
    if ((this.#credit -= count) === 0) this.share.unspent.remove(this);
  }

  #stopWaiting(time: number): void {
    if (this.#wanted === 0) return;
    let level = 0;
    for (let share: Share | undefined = this.share; share; share = share.parent) {
      share.leave(this.#entries[level++]!, this.#wanted);
    }
    this.#wanted = 0;
    this.share.queue.remove(this);
    this.share.review(time);
  }
}
