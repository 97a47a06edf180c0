import type { ExactRate } from '../rate.ts';
import { Bucket } from '../schedule/bucket.ts';
import type { LeaseRequest } from './rate-store.ts';

/**
 * A _lease_ is a number of bytes that the store lets this process pass. It asks for enough to last
 * this many milliseconds at its recent pace, or twice its _delay_ if that is more: the time from
 * asking for a lease to using it, when nobody is ahead. That is a round trip, plus the lateness of a
 * busy event loop.
 */
const LEASE_SPAN = 200;
/** A delay of fewer milliseconds than this is covered by any store's usual slice. */
const NEGLIGIBLE_DELAY = 10;
/**
 * How much more than its delay a process's wait in the queue counts when it sizes its extra time.
 * It is measured: at 1, a far process gets three times a near one's part, and above this it risks gaps.
 */
const WAIT_WEIGHT = 1.4;
/** The lateness that is remembered: at most this many milliseconds, shrinking by this factor with each lease. */
const MOST_LATENESS = 250;
const LATENESS_DECAY = 0.8;
/** If streams had to wait for a lease, the next one asked for is this many times as large. */
const GROWTH = 8;
/**
 * A process asks for at least this many milliseconds of the rate, and keeps that much while it is quiet.
 * The others hardly miss it, and under a limit that is far from binding no stream then has to wait. But
 * this _reserve_ is never more than it has spent, so many throttles that pass little waste little.
 */
const RESERVE_TIME = 1;
/** Other leased bytes that lie untouched for this many milliseconds are handed back. */
const IDLE_AFTER = 500;
/** Milliseconds between wake-ups while it waits for the store. An answer wakes it sooner. */
const RECHECK_INTERVAL = 1000;

/**
 * A bucket whose tokens count only as far as leases cover them. The leases keep the total of all
 * processes to the limit, and the bucket spreads each lease out in time. Callers pass the time in.
 */
export class LeasedBucket extends Bucket {
  readonly #onNeedsRequest: () => void;
  #needsLeases = true;
  /** The leased bytes that are usable and unspent. */
  #leasedBytes = 0;
  /** A lease that the store has granted for a later time. */
  #nextLease: { readonly bytes: number; readonly usableAt: number } | undefined;
  #lastLease = 0;
  #handedBack = 0;
  /** Since the last request: the bytes spent, and those that had to wait for a lease. */
  #spent = 0;
  #unmet = 0;
  #spentInAll = 0;
  /** How long after its time a lease has been taken up of late, while streams waited for it. */
  #lateness = 0;
  /** Of the last lease granted: the milliseconds that it lasts at the rate, and that it was queued for. */
  #lastTurn = { slice: 0, wait: 0 };
  #time: number;
  #leasedAt: number;
  #usedAt: number;

  /** `onNeedsRequest` is called, perhaps many times, while {@link needsRequest} is true. */
  constructor(rate: ExactRate, time: number, onNeedsRequest: () => void) {
    super(rate, time);
    this.#time = this.#leasedAt = this.#usedAt = time;
    this.#onNeedsRequest = onNeedsRequest;
  }

  /**
   * Whether to ask the store now: as soon as spending of the last lease begins, so that the next comes
   * in time.
   */
  get needsRequest(): boolean {
    if (!this.#needsLeases || this.#nextLease) return false;
    return this.#leasedBytes < this.#lastLease || (this.#leasedBytes === 0 && this.#unmet > 0);
  }

  /** Whether it has bytes to hand back, or would have if it stayed quiet. */
  get hasSurplus(): boolean {
    return (
      this.#leasedBytes > this.#reserve || this.#handedBack > 0 || this.#nextLease !== undefined
    );
  }

  get #reserve(): number {
    const { bytesPerSecond } = this.rate;
    return Math.min(Math.floor((bytesPerSecond * RESERVE_TIME) / 1000), this.#spentInAll);
  }

  /** Forgets all leases. Without `needsLeases` it is a plain bucket. */
  reset(rate: ExactRate, needsLeases: boolean): void {
    this.setRate(rate);
    this.#needsLeases = needsLeases;
    this.#nextLease = undefined;
    this.#leasedBytes = this.#lastLease = this.#handedBack = this.#spent = this.#unmet = 0;
  }

  /**
   * After a change of rate: keeps up to `most` leased bytes, and divides the wait for the next
   * lease by `speedUp`.
   */
  carryOver(most: number, speedUp: number): void {
    this.#leasedBytes = Math.min(this.#leasedBytes, most);
    this.#lastLease = Math.min(this.#lastLease, most);
    this.#handedBack = Math.min(this.#handedBack, most);
    if (!this.#nextLease) return;
    const bytes = Math.min(this.#nextLease.bytes, most - this.#leasedBytes);
    const usableAt = this.#time + (this.#nextLease.usableAt - this.#time) / speedUp;
    this.#nextLease = bytes > 0 ? { bytes, usableAt } : undefined;
  }

  /** `isAlone` if the store knows no other process, so that a long slice delays nobody. */
  nextRequest(roundTrip: number, isAlone: boolean): LeaseRequest {
    const handedBack = this.#handedBack;
    this.#handedBack = 0;
    if (!this.needsRequest) return { wanted: 0, extraTime: 0, handedBack };
    const delay = roundTrip + this.#lateness;
    const span = Math.max(LEASE_SPAN, 2 * delay);
    const atPace = (this.#spent * span) / Math.max(this.#time - this.#leasedAt, span / 2);
    const toCatchUp = this.#unmet > 0 ? Math.max(this.#unmet, this.#lastLease * GROWTH) : 0;
    this.#spent = this.#unmet = 0;
    const wanted = Math.ceil(Math.max(atPace, toCatchUp, this.#reserve, 1));
    return { wanted, extraTime: isAlone ? 2 * delay : this.#extraTimeFor(delay), handedBack };
  }

  /**
   * While a far process waits for an answer, the others take turns. To make up for those, it adds to its
   * slice what it would pass during one delay. That depends on its part of the rate, which is its last
   * slice over the time that it took to get that. If it met no queue, its part is the whole rate.
   */
  #extraTimeFor(delay: number): number {
    if (delay < NEGLIGIBLE_DELAY) return 0;
    const { slice, wait } = this.#lastTurn;
    return delay * (wait === 0 ? 1 : Math.min(slice / (delay + WAIT_WEIGHT * wait), 1));
  }

  /** `bytes` may pass `wait` milliseconds after `time`. */
  addLease(bytes: number, time: number, wait: number): void {
    this.#nextLease = { bytes, usableAt: time + wait };
    this.#lastTurn = { slice: (bytes * 1000) / this.rate.bytesPerSecond, wait };
  }

  override fill(time: number, slack: number): void {
    super.fill(time, slack);
    this.#time = time;
    // `Share#fill` passes a slack above 0 only while streams wait.
    const isAwaited = slack > 0;
    const nextLease = this.#nextLease;
    if (nextLease && time >= nextLease.usableAt) {
      this.#nextLease = undefined;
      this.#leasedBytes += this.#lastLease = nextLease.bytes;
      this.#leasedAt = this.#usedAt = nextLease.usableAt;
      const lateness = isAwaited ? Math.min(time - nextLease.usableAt, MOST_LATENESS) : 0;
      this.#lateness = Math.max(lateness, this.#lateness * LATENESS_DECAY);
    }
    if (isAwaited) this.#usedAt = time;
    if (time - this.#usedAt > IDLE_AFTER && this.#leasedBytes > this.#reserve) {
      this.#handedBack += this.#leasedBytes - this.#reserve;
      this.#leasedBytes = this.#lastLease = this.#reserve;
      this.#spent = this.#unmet = 0;
    }
  }

  override offer(least: number): number {
    const tokens = super.offer(least);
    return this.#needsLeases ? Math.min(tokens, this.#leasedBytes) : tokens;
  }

  override spend(count: number): void {
    super.spend(count);
    if (!this.#needsLeases) return;
    // Tokens that are put back may date from an outage or another rate, so at most one lease's
    // worth counts.
    this.#leasedBytes = Math.max(this.#leasedBytes - Math.max(count, -this.#lastLease), 0);
    this.#spent += count;
    this.#spentInAll = Math.max(this.#spentInAll + count, 0);
    this.#usedAt = this.#time;
    if (this.needsRequest) this.#onNeedsRequest();
  }

  override readyAt(demand: number): number {
    const filledAt = super.readyAt(demand);
    if (!this.#needsLeases || this.#leasedBytes > 0) return filledAt;
    this.#unmet = demand;
    if (this.needsRequest) this.#onNeedsRequest();
    return Math.max(filledAt, this.#nextLease?.usableAt ?? this.#time + RECHECK_INTERVAL);
  }
}
