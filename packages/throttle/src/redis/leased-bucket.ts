import type { ExactRate } from '../rate.ts';
import { Bucket } from '../schedule/bucket.ts';

/** A lease is asked to last this many milliseconds at the process's recent pace. */
const LEASE_SPAN = 200;
/** How fast leases grow while streams are left waiting for them. */
const GROWTH = 8;
/** Leased bytes that lie untouched for this many milliseconds are handed back. */
const IDLE_AFTER = 500;
/** While it waits for Redis. An answer wakes it sooner. */
const RECHECK_INTERVAL = 1000;

/** What to ask of Redis next. */
export interface LeaseRequest {
  readonly wanted: number;
  readonly handedBack: number;
}

/**
 * A bucket whose tokens count only as far as leases cover them. The leases keep the total of all
 * processes to the limit, and the bucket spreads each lease out. Like it, this has no clock.
 */
export class LeasedBucket extends Bucket {
  readonly #onNeedsRequest: () => void;
  #needsLeases = true;
  #leasedBytes = 0;
  #nextLease: { readonly bytes: number; readonly usableAt: number } | undefined;
  #lastLease = 0;
  #handedBack = 0;
  /** Since the last order: the bytes spent, and those that had to wait for a lease. */
  #spent = 0;
  #unmet = 0;
  #time: number;
  #leasedAt: number;
  #usedAt: number;

  /** `onShort` is called, again and again, while an order should be placed. */
  constructor(rate: ExactRate, time: number, onNeedsRequest: () => void) {
    super(rate, time);
    this.#time = this.#leasedAt = this.#usedAt = time;
    this.#onNeedsRequest = onNeedsRequest;
  }

  /** Whether to order now: as soon as the last lease is broken into, so that no gap opens. */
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

  /** Keeps up to `most` bytes of its leases, and waits `speedUp` times less for one that is to come. */
  carryOver(most: number, speedUp: number): void {
    this.#leasedBytes = Math.min(this.#leasedBytes, most);
    this.#lastLease = Math.min(this.#lastLease, most);
    this.#handedBack = Math.min(this.#handedBack, most);
    if (!this.#nextLease) return;
    const bytes = Math.min(this.#nextLease.bytes, most - this.#leasedBytes);
    const usableAt = this.#time + (this.#nextLease.usableAt - this.#time) / speedUp;
    this.#nextLease = bytes > 0 ? { bytes, usableAt } : undefined;
  }

  nextRequest(): LeaseRequest {
    const handedBack = this.#handedBack;
    this.#handedBack = 0;
    if (!this.needsRequest) return { wanted: 0, handedBack };
    const elapsed = Math.max(this.#time - this.#leasedAt, LEASE_SPAN / 2);
    const atPace = (this.#spent * LEASE_SPAN) / elapsed;
    const toCatchUp = this.#unmet > 0 ? Math.max(this.#unmet, this.#lastLease * GROWTH) : 0;
    this.#spent = this.#unmet = 0;
    return { wanted: Math.ceil(Math.max(atPace, toCatchUp, 1)), handedBack };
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
    // What is put back may date from an outage, or from another rate.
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
