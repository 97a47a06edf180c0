// A limit's CPU cost is its wake-ups and the writes that follow, whatever their size. So while few
// limits wait for tokens, each wakes every tick and passes small pieces, which is smoothest. While
// many do, they wake less often, and together: when the clock is at a multiple of a common
// _interval_. A limit whose burst cannot hold an interval's tokens uses a shorter one.
import type { ExactRate } from '../rate.ts';
import { type Bucket, TICK } from './bucket.ts';

/** Each waiting limit adds this many ms to the interval: 1,000 wake-ups a second in all. */
const INTERVAL_PER_LIMIT = 1;
/**
 * The longest interval that is still smooth: two 60 ms refills within 100 ms exceed the rate by
 * 20%.
 */
const MAX_SMOOTH_INTERVAL = 60;
/**
 * The default burst of a server's connection or client may grow to hold this many milliseconds of
 * its rate. Three 40 ms refills within 100 ms also exceed the rate by only 20%.
 */
const SERVER_BURST_TIME = 40;
/**
 * From this many waiting limits on, the default burst of a group's key grows to the tokens of two
 * intervals.
 */
const MIN_LIMITS_FOR_KEY_BURST = 250;
/**
 * From this many waiting limits on, CPU matters more than smoothness, and the interval doubles.
 * Doubling keeps existing wake-ups aligned.
 */
const MIN_LIMITS_FOR_DOUBLING = 500;

/**
 * The kinds of limit whose default burst may grow: a group's key, and a server's connection or
 * client.
 */
export type BurstGrowth = 'key' | 'server';

/** Counts the limits that wait for tokens, and from that chooses when they wake. */
export class WakeBatching {
  /** How many wait at this moment. It drops to 0 whenever they wake together. */
  #sleeping = 0;
  /**
   * The peak of `#sleeping` over this time window and the last, which sets the interval. A window
   * is two intervals, or 120 ms if that is more.
   */
  #recentPeak = 0;
  #windowPeak = 0;
  #windowStart = 0;

  /** Whether enough limits wait for an interval of two ticks or more. */
  get isActive(): boolean {
    return this.#recentPeak * INTERVAL_PER_LIMIT >= 2 * TICK;
  }

  /**
   * How many milliseconds of its rate the burst of a limit of this `kind` should hold: 0 for its
   * default. The limits above it can pass `burstTimeAbove` ms of that rate at once, so more would
   * be of no use.
   */
  burstTimeFor(kind: BurstGrowth, burstTimeAbove: number): number {
    const interval = this.#targetInterval;
    if (kind === 'key') return this.#recentPeak < MIN_LIMITS_FOR_KEY_BURST ? 0 : 2 * interval;
    return Math.min(interval, burstTimeAbove) < SERVER_BURST_TIME ? 0 : SERVER_BURST_TIME;
  }

  get #targetInterval(): number {
    return this.#recentPeak < MIN_LIMITS_FOR_DOUBLING
      ? Math.min(this.#recentPeak * INTERVAL_PER_LIMIT, MAX_SMOOTH_INTERVAL)
      : 2 * MAX_SMOOTH_INTERVAL;
  }

  /** A limit has begun to wait for tokens. Follow it with one `leave`. */
  join(time: number): void {
    const windowTime = 2 * Math.max(this.#targetInterval, MAX_SMOOTH_INTERVAL);
    // `abs`, as a fake clock can go back.
    const windows = Math.abs(time - this.#windowStart) / windowTime;
    if (windows >= 1) {
      this.#recentPeak = windows < 2 ? this.#windowPeak : 0;
      this.#windowPeak = 0;
      this.#windowStart = time;
    }
    this.#windowPeak = Math.max(this.#windowPeak, ++this.#sleeping);
    this.#recentPeak = Math.max(this.#recentPeak, this.#windowPeak);
  }

  leave(): void {
    this.#sleeping--;
  }

  /** The fewest tokens that `bucket` should give out at once: what half an interval earns. */
  minPiece(bucket: Bucket): number {
    const { piece, rate } = bucket;
    if (piece === Infinity) return piece;
    return Math.max(piece, Math.floor((this.#intervalOf(rate) * rate.bytesPerSecond) / 1000 / 2));
  }

  /**
   * When `bucket` is to wake: at the first multiple of its interval by which it has
   * {@link minPiece}.
   */
  wakeTime(bucket: Bucket): number {
    const interval = this.#intervalOf(bucket.rate);
    return Math.ceil(bucket.timeOf(this.minPiece(bucket)) / interval) * interval;
  }

  /** The next multiple of the bucket's interval after `time`. */
  wakeTimeAfter(time: number, { rate }: Bucket): number {
    const interval = this.#intervalOf(rate);
    return (Math.floor(time / interval) + 1) * interval;
  }

  /** In whole ticks, and no longer than the burst takes to fill. */
  #intervalOf({ bytesPerSecond, burst }: ExactRate): number {
    const longest = Math.min(this.#targetInterval, (burst * 1000) / bytesPerSecond);
    return Math.max(Math.floor(longest / TICK), 1) * TICK;
  }
}

/** One for the process, as limits that have nothing else in common still share its CPU. */
export const batching: WakeBatching = /* @__PURE__ */ new WakeBatching();
