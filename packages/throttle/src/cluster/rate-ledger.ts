import type { Ledger, Member } from '@x/core/internal/store';
import { LONG_QUEUE, LONG_SLICE, LONGEST_CARRY } from '../shared/rate-store.ts';

/** Milliseconds. Shorter than in Redis, which is smoother, as a call costs less here. */
const SLICE = 10;
/** The most milliseconds that a busy worker can add to its slice. All others wait while it lasts. */
const MOST_EXTRA = 250;
/**
 * With many busy keys, slices last this many milliseconds for each of them, up to `LONG_SLICE`. So a
 * thousand keys together make about as many calls as forty.
 */
const SLICE_PER_BUSY_KEY = 0.25;
/** But no slice grows beyond this many bytes for that reason: a fast parent of those keys stays smooth. */
const BYTES_WORTH_A_CALL = 262_144;

type Arguments = readonly [wanted: number, extraTime: number, handedBack: number];
/** Its times are whole microseconds. */
export type Results = [leased: number, wait: number, processes: number, time: number];
type Setting = readonly [bytesPerSecond: number, burst: number];

/** How many keys have leased in one second of the clock, and in the second before it. */
const busyKeys = { second: 0, count: 0, lastCount: 0 };

/** Queues the leases of one key in the primary, as a `RateStore` does. */
export class RateLedger implements Ledger {
  readonly #members = new Set<Member>();
  #setting: Setting = [Infinity, Infinity];
  /** Up to when the bandwidth is leased. */
  #leasedUntil = -Infinity;
  #calledAt = -Infinity;
  /** The last second in which it counted among the busy keys. */
  #busyIn = -1;

  get timeLeft(): number {
    return Math.max(this.#leasedUntil - performance.now(), 0);
  }

  call(member: Member, args: readonly number[], setting: readonly number[]): Results {
    const time = performance.now();
    // A fake clock can go back.
    this.#leasedUntil -= Math.max(this.#calledAt - time, 0);
    this.#calledAt = time;
    this.#members.add(member);
    if (setting !== this.#setting) this.#carryOver(setting as Setting, time);
    const [leased, wait] = this.#lease(args as Arguments, time);
    return [leased, Math.ceil(wait * 1000), this.#members.size, Math.floor(time * 1000)];
  }

  leave(member: Member): void {
    this.#members.delete(member);
  }

  /**
   * Gives the bytes leased, and the milliseconds to wait for them. The slice is the longest of three: the
   * caller's own, a part of a large burst, and one that spares calls. A long queue shrinks it.
   */
  #lease([wanted, extraTime, handedBack]: Arguments, time: number): [number, number] {
    const [bytesPerSecond, burst] = this.#setting;
    const perByte = 1000 / bytesPerSecond;
    if (perByte === 0 || wanted + handedBack === 0) return [0, 0];
    const queued = Math.max(this.#leasedUntil - time - handedBack * perByte, 0);
    const burstTime = burst * perByte;
    const partOfBurst = Math.min(burstTime / 2, Math.max(burstTime - queued, LONG_SLICE));
    const busyKeysSlice = this.#countBusyKeys(time) * SLICE_PER_BUSY_KEY;
    const toSpareCalls = Math.min(busyKeysSlice, BYTES_WORTH_A_CALL * perByte, LONG_SLICE);
    const ownSlice = SLICE + Math.min(extraTime, MOST_EXTRA);
    const fullSlice = Math.max(ownSlice, partOfBurst, toSpareCalls);
    const longQueue = Math.max(
      LONG_QUEUE,
      ownSlice,
      Math.min(partOfBurst, LONG_SLICE),
      toSpareCalls,
    );
    const slice = (fullSlice * longQueue) / Math.max(queued - burstTime, longQueue);
    const leased = Math.min(wanted, Math.max(Math.floor(slice / perByte + 1e-6), 1));
    const ahead = queued + leased * perByte;
    this.#leasedUntil = time + ahead;
    return [leased, Math.max(ahead - Math.max(burstTime, leased * perByte), 0)];
  }

  /** How many keys have leased of late, this one included. */
  #countBusyKeys(time: number): number {
    const second = Math.floor(time / 1000);
    if (second !== busyKeys.second) {
      busyKeys.lastCount = second === busyKeys.second + 1 ? busyKeys.count : 0;
      busyKeys.second = second;
      busyKeys.count = 0;
    }
    if (this.#busyIn !== second) busyKeys.count++;
    this.#busyIn = second;
    return Math.max(busyKeys.count, busyKeys.lastCount);
  }

  /** Counts the bytes leased at the old rate against the new one. Else each change would start with a full burst. */
  #carryOver(setting: Setting, time: number): void {
    const [[oldRate, oldBurst], [rate, burst]] = [this.#setting, setting];
    const ahead = this.#leasedUntil - time;
    this.#setting = setting;
    this.#leasedUntil = time;
    if (ahead <= 0 || Math.max(oldRate, rate) === Infinity) return;
    const free = Math.max(oldBurst - (ahead * oldRate) / 1000, (-rate * LONGEST_CARRY) / 1000);
    if (free < burst) this.#leasedUntil += ((burst - free) * 1000) / rate;
  }
}
