import type { ExactRate } from '../rate.ts';
import { Bucket } from '../schedule/bucket.ts';

/** A lease is asked to last this many milliseconds at the process's recent pace. */
const LEASE_SPAN = 200;
/** How fast leases grow while streams are left waiting for them. */
const GROWTH = 8;
/** Leased bytes that lie untouched for this many milliseconds are handed back. */
const IDLE_AFTER = 500;
/** While it waits for Redis. An answer wakes it sooner. */
const LOOK_AGAIN = 1000;

/** What to ask of Redis next. */
export interface Order {
  readonly wanted: number;
  readonly handedBack: number;
}

/**
 * A bucket whose tokens count only as far as leases cover them. The leases keep the total of all
 * processes to the limit, and the bucket spreads each lease out. Like it, this has no clock.
 */
export class LeasedBucket extends Bucket {
  readonly #onShort: () => void;
  #needsLeases = true;
  #stock = 0;
  #coming: { readonly bytes: number; readonly usableAt: number } | undefined;
  #lastLease = 0;
  #handedBack = 0;
  /** Since the last order: the bytes spent, and those that had to wait for a lease. */
  #spent = 0;
  #unmet = 0;
  #time: number;
  #stockedAt: number;
  #touchedAt: number;

  /** `onShort` is called, again and again, while an order should be placed. */
  constructor(rate: ExactRate, time: number, onShort: () => void) {
    super(rate, time);
    this.#time = this.#stockedAt = this.#touchedAt = time;
    this.#onShort = onShort;
  }

  /** Whether to order now: as soon as the last lease is broken into, so that no gap opens. */
  get short(): boolean {
    if (!this.#needsLeases || this.#coming) return false;
    return this.#stock < this.#lastLease || (this.#stock === 0 && this.#unmet > 0);
  }

  /** Forgets all leases. Without `needsLeases` it is a plain bucket. */
  reset(rate: ExactRate, needsLeases: boolean): void {
    this.setRate(rate);
    this.#needsLeases = needsLeases;
    this.#coming = undefined;
    this.#stock = this.#lastLease = this.#handedBack = this.#spent = this.#unmet = 0;
  }

  /** Keeps up to `most` bytes of its leases, and waits `speedUp` times less for one that is to come. */
  carryOver(most: number, speedUp: number): void {
    this.#stock = Math.min(this.#stock, most);
    this.#lastLease = Math.min(this.#lastLease, most);
    this.#handedBack = Math.min(this.#handedBack, most);
    if (!this.#coming) return;
    const bytes = Math.min(this.#coming.bytes, most - this.#stock);
    const usableAt = this.#time + (this.#coming.usableAt - this.#time) / speedUp;
    this.#coming = bytes > 0 ? { bytes, usableAt } : undefined;
  }

  placeOrder(): Order {
    const handedBack = this.#handedBack;
    this.#handedBack = 0;
    if (!this.short) return { wanted: 0, handedBack };
    const elapsed = Math.max(this.#time - this.#stockedAt, LEASE_SPAN / 2);
    const atPace = (this.#spent * LEASE_SPAN) / elapsed;
    const toCatchUp = this.#unmet > 0 ? Math.max(this.#unmet, this.#lastLease * GROWTH) : 0;
    this.#spent = this.#unmet = 0;
    return { wanted: Math.ceil(Math.max(atPace, toCatchUp, 1)), handedBack };
  }

  addLease(bytes: number, usableAt: number): void {
    this.#coming = { bytes, usableAt };
  }

  override fill(time: number, slack: number): void {
    super.fill(time, slack);
    this.#time = time;
    const coming = this.#coming;
    if (coming && time >= coming.usableAt) {
      this.#coming = undefined;
      this.#stock += this.#lastLease = coming.bytes;
      this.#stockedAt = this.#touchedAt = coming.usableAt;
    }
    if (this.#stock > 0 && time - this.#touchedAt > IDLE_AFTER) {
      this.#handedBack += this.#stock;
      this.#stock = this.#lastLease = this.#spent = this.#unmet = 0;
    }
  }

  override offer(least: number): number {
    const tokens = super.offer(least);
    return this.#needsLeases ? Math.min(tokens, this.#stock) : tokens;
  }

  override spend(count: number): void {
    super.spend(count);
    if (!this.#needsLeases) return;
    // What is put back may date from an outage, or from another rate.
    this.#stock = Math.max(this.#stock - Math.max(count, -this.#lastLease), 0);
    this.#spent += count;
    this.#touchedAt = this.#time;
    if (this.short) this.#onShort();
  }

  override readyAt(demand: number): number {
    const filledAt = super.readyAt(demand);
    if (!this.#needsLeases || this.#stock > 0) return filledAt;
    this.#unmet = demand;
    if (this.short) this.#onShort();
    return Math.max(filledAt, this.#coming?.usableAt ?? this.#time + LOOK_AGAIN);
  }
}
