import type { ExactRate } from '../rate.ts';
import { type Bucket, TICK } from './bucket.ts';

/** Each sleeping limit adds this many milliseconds to a fill: 1,000 fills a second among them all. */
const INTERVAL_PER_LIMIT = 1;
/** No 100 ms has room for more than two such fills, which is 1.2 times the rate. */
const MAX_SMOOTH_INTERVAL = 60;
/** Three of these are 1.2 times the rate too. A server's own limits get the burst for this span. */
const SERVER_BURST_TIME = 40;
/** From this size on, a group's keys get the bursts that the span needs. */
const MIN_LIMITS_FOR_KEY_BURST = 250;
/** From this size on, writes cost more than smoothness is worth. Twice the span keeps old beats. */
const MIN_LIMITS_FOR_DOUBLING = 500;

/** Whose default burst may grow: that of a group's key, or of a server's connection or client. */
export type BurstGrowth = 'key' | 'server';

/**
 * The limits that are waiting for tokens. What a limit costs is its wake-ups and the writes that
 * follow, whatever their size. So a few limits pass small pieces, smoothly, and many fill for
 * longer, as far as their bursts allow, and wake on the same beat.
 */
export class WakeBatching {
  #sleeping = 0;
  /** Limits that wake together have not left, so this is the peak of this count and the last. */
  #count = 0;
  #peak = 0;
  #countedAt = 0;

  /** Whether a fill is to last longer than a tick. */
  get isActive(): boolean {
    return this.#count * INTERVAL_PER_LIMIT >= 2 * TICK;
  }

  /**
   * The milliseconds of its rate that a limit of this kind needs room for, to keep the beat. The
   * limits above it can pass `roomAbove` of them at once.
   */
  burstTimeFor(kind: BurstGrowth, burstTimeAbove: number): number {
    if (kind === 'server')
      return Math.min(this.#targetInterval, burstTimeAbove) < SERVER_BURST_TIME
        ? 0
        : SERVER_BURST_TIME;
    return this.#count < MIN_LIMITS_FOR_KEY_BURST ? 0 : 2 * this.#targetInterval;
  }

  get #targetInterval(): number {
    return this.#count < MIN_LIMITS_FOR_DOUBLING
      ? Math.min(this.#count * INTERVAL_PER_LIMIT, MAX_SMOOTH_INTERVAL)
      : 2 * MAX_SMOOTH_INTERVAL;
  }

  join(time: number): void {
    // Either way round, as a clock that a test fakes can go back.
    const counts =
      Math.abs(time - this.#countedAt) / (2 * Math.max(this.#targetInterval, MAX_SMOOTH_INTERVAL));
    if (counts >= 1) {
      this.#count = counts < 2 ? this.#peak : 0;
      this.#peak = 0;
      this.#countedAt = time;
    }
    this.#peak = Math.max(this.#peak, ++this.#sleeping);
    this.#count = Math.max(this.#count, this.#peak);
  }

  leave(): void {
    this.#sleeping--;
  }

  /** The fewest tokens that `bucket`, in a large crowd, should part with: half of a beat's. */
  leastPiece(bucket: Bucket): number {
    const { piece, rate } = bucket;
    if (piece === Infinity) return piece;
    return Math.max(piece, Math.floor((this.#intervalOf(rate) * rate.bytesPerSecond) / 2000));
  }

  /** When `bucket`, in a large crowd, is to wake: on the first beat by which it has that many. */
  wakeTime(bucket: Bucket): number {
    const interval = this.#intervalOf(bucket.rate);
    return Math.ceil(bucket.timeOf(this.leastPiece(bucket)) / interval) * interval;
  }

  wakeTimeAfter(time: number, { rate }: Bucket): number {
    const interval = this.#intervalOf(rate);
    return (Math.floor(time / interval) + 1) * interval;
  }

  #intervalOf({ bytesPerSecond, burst }: ExactRate): number {
    const span = Math.min(this.#targetInterval, (burst * 1000) / bytesPerSecond);
    return Math.max(Math.floor(span / TICK), 1) * TICK;
  }
}

/** One for the process, as limits that have nothing else in common still share its CPU. */
export const batching: WakeBatching = /* @__PURE__ */ new WakeBatching();
