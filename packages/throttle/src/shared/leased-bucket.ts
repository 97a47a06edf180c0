import type { ExactRate } from '../rate.ts';
import { Bucket } from '../schedule/bucket.ts';
import type { LeaseRequest } from './rate-store.ts';

/**
 * A _lease_ is a number of bytes that the store lets this process pass. It asks for enough to last
 * this many milliseconds at its recent pace, or longer if the store is far.
 */
const LEASE_SPAN = 200;
/**
 * The next lease is asked for when spending of the last begins. So one must last a round trip, and
 * for safety this many.
 */
const ROUND_TRIPS_PER_LEASE = 2;
/** If streams had to wait for a lease, the next one asked for is this many times as large. */
const GROWTH = 8;
/** Leased bytes that lie untouched for this many milliseconds are handed back. */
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

  nextRequest(roundTrip: number): LeaseRequest {
    const handedBack = this.#handedBack;
    const neededTime = roundTrip * ROUND_TRIPS_PER_LEASE;
    this.#handedBack = 0;
    if (!this.needsRequest) return { wanted: 0, neededTime, handedBack };
    const span = Math.max(LEASE_SPAN, neededTime);
    const atPace = (this.#spent * span) / Math.max(this.#time - this.#leasedAt, span / 2);
    const toCatchUp = this.#unmet > 0 ? Math.max(this.#unmet, this.#lastLease * GROWTH) : 0;
    this.#spent = this.#unmet = 0;
    return { wanted: Math.ceil(Math.max(atPace, toCatchUp, 1)), neededTime, handedBack };
  }

  addLease(bytes: number, usableAt: number): void {
    this.#nextLease = { bytes, usableAt };
  }

  override fill(time: number, slack: number): void {
    super.fill(time, slack);
    this.#time = time;
    const nextLease = this.#nextLease;
    if (nextLease && time >= nextLease.usableAt) {
      this.#nextLease = undefined;
      this.#leasedBytes += this.#lastLease = nextLease.bytes;
      this.#leasedAt = this.#usedAt = nextLease.usableAt;
    }
    if (this.#leasedBytes > 0 && time - this.#usedAt > IDLE_AFTER) {
      this.#handedBack += this.#leasedBytes;
      this.#leasedBytes = this.#lastLease = this.#spent = this.#unmet = 0;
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
