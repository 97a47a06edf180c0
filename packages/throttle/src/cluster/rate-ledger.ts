import type { Ledger, Member } from '@x/core/internal/store';
import { LONG_QUEUE, LONG_SLICE, LONGEST_CARRY, SLICE_MEMORY } from '../shared/rate-store.ts';

/** Milliseconds. Shorter than in Redis, which is smoother, as a call costs less here. */
const SHORTEST_SLICE = 10;
/** The longest slice that a busy worker can ask for, as all others wait while it lasts. */
const LONGEST_NEEDED = 100;
/**
 * Each limit in use adds this many milliseconds to the slices, up to `LONG_SLICE`. So a thousand
 * busy keys together make about as many calls as forty.
 */
const SLICE_PER_LIMIT = 0.25;
/** But no slice grows beyond this many bytes for that reason: a fast parent of those keys stays smooth. */
const BYTES_WORTH_A_CALL = 262_144;

/** Bytes wanted, the milliseconds that a lease needs to last, and bytes handed back. */
type Arguments = readonly [wanted: number, neededTime: number, handedBack: number];
/** Its times are whole microseconds. */
export type Results = [leased: number, wait: number, processes: number, time: number];
type Setting = readonly [bytesPerSecond: number, burst: number];

/** The members of all ledgers. */
let limitsInUse = 0;

/** Queues the leases of one key in the primary, as a `RateStore` does. */
export class RateLedger implements Ledger {
  readonly #members = new Set<Member>();
  #setting: Setting = [Infinity, Infinity];
  /** Up to when the bandwidth is leased. */
  #leasedUntil = -Infinity;
  /** The longest slice that a member has needed of late, and when. */
  #neededSlice = 0;
  #neededAt = -Infinity;

  get timeLeft(): number {
    return Math.max(this.#leasedUntil - performance.now(), 0);
  }

  call(member: Member, args: readonly number[], setting: readonly number[]): Results {
    const time = performance.now();
    if (!this.#members.has(member)) limitsInUse++;
    this.#members.add(member);
    if (setting !== this.#setting) this.#carryOver(setting as Setting, time);
    const [leased, wait] = this.#lease(args as Arguments, time);
    return [leased, Math.ceil(wait * 1000), this.#members.size, Math.floor(time * 1000)];
  }

  leave(member: Member): void {
    if (this.#members.delete(member)) limitsInUse--;
  }

  #lease([wanted, neededTime, handedBack]: Arguments, time: number): [number, number] {
    const [bytesPerSecond, burst] = this.#setting;
    const perByte = 1000 / bytesPerSecond;
    if (perByte === 0 || wanted + handedBack === 0) return [0, 0];
    const queued = Math.max(this.#leasedUntil - time - handedBack * perByte, 0);
    const burstTime = burst * perByte;
    const needed = Math.min(neededTime, LONGEST_NEEDED);
    const least = Math.max(
      this.#commonSlice(Math.min(needed, wanted * perByte), time),
      Math.min(limitsInUse * SLICE_PER_LIMIT, BYTES_WORTH_A_CALL * perByte, LONG_SLICE),
    );
    const ofBurst = Math.min(burstTime / 2, Math.max(burstTime - queued, LONG_SLICE));
    const longQueue = Math.max(least, LONG_QUEUE);
    const shrinkage = Math.max((queued + needed / 2 - burstTime) / longQueue, 1);
    const slice = Math.max(least, ofBurst) / shrinkage;
    const leased = Math.min(wanted, Math.max(Math.floor(slice / perByte + 1e-6), 1));
    const ahead = queued + leased * perByte;
    this.#leasedUntil = time + ahead;
    return [leased, Math.max(ahead - Math.max(burstTime, leased * perByte), 0)];
  }

  /** The longest slice that any member has needed of late, given what this one needs. */
  #commonSlice(needed: number, time: number): number {
    const age = time - this.#neededAt;
    if (needed > SHORTEST_SLICE && (needed >= this.#neededSlice || age > SLICE_MEMORY / 2)) {
      this.#neededAt = time;
      return (this.#neededSlice = needed);
    }
    return age < SLICE_MEMORY ? this.#neededSlice : SHORTEST_SLICE;
  }

  /** Leases anew what was taken at the old rate, or each change would give a burst and a queue away. */
  #carryOver(setting: Setting, time: number): void {
    const [[oldRate, oldBurst], [rate, burst]] = [this.#setting, setting];
    const ahead = this.#leasedUntil - time;
    this.#setting = setting;
    this.#leasedUntil = time;
    this.#neededSlice = 0;
    this.#neededAt = -Infinity;
    if (ahead <= 0 || Math.max(oldRate, rate) === Infinity) return;
    const free = Math.max(oldBurst - (ahead * oldRate) / 1000, (-rate * LONGEST_CARRY) / 1000);
    if (free < burst) this.#leasedUntil += ((burst - free) * 1000) / rate;
  }
}
