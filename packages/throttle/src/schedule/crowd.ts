import type { ExactRate } from '../rate.ts';
import { type Bucket, TICK } from './bucket.ts';

/** Each sleeping limit adds this many milliseconds to a fill: 1,000 fills a second among them all. */
const SPAN_EACH = 1;
/** No 100 ms has room for more than two such fills, which is 1.2 times the rate. */
const SMOOTH_SPAN = 60;
/** Three of these are 1.2 times the rate too. A server's own limits get the burst for this span. */
const SEAT_SPAN = 40;
/** From this size on, a group's keys get the bursts that the span needs. */
const LARGE_FOR_GROUPS = 250;
/** From this size on, writes cost more than smoothness is worth. Twice the span keeps old beats. */
const HUGE = 500;

/** Whose default burst may grow: that of a group's key, or of a server's connection or client. */
export type Elastic = 'key' | 'seat';

/**
 * The limits that are waiting for tokens. What a limit costs is its wake-ups and the writes that
 * follow, whatever their size. So a few limits pass small pieces, smoothly, and many fill for
 * longer, as far as their bursts allow, and wake on the same beat.
 */
export class Crowd {
  #sleeping = 0;
  /** Limits that wake together have not left, so this is the peak of this count and the last. */
  #size = 0;
  #peak = 0;
  #countedAt = 0;

  /** Whether a fill is to last longer than a tick. */
  get isLarge(): boolean {
    return this.#size * SPAN_EACH >= 2 * TICK;
  }

  /**
   * The milliseconds of its rate that a limit of this kind needs room for, to keep the beat. The
   * limits above it can pass `roomAbove` of them at once.
   */
  roomFor(kind: Elastic, roomAbove: number): number {
    if (kind === 'seat') return Math.min(this.#span, roomAbove) < SEAT_SPAN ? 0 : SEAT_SPAN;
    return this.#size < LARGE_FOR_GROUPS ? 0 : 2 * this.#span;
  }

  get #span(): number {
    return this.#size < HUGE ? Math.min(this.#size * SPAN_EACH, SMOOTH_SPAN) : 2 * SMOOTH_SPAN;
  }

  join(time: number): void {
    // Either way round, as a clock that a test fakes can go back.
    const counts = Math.abs(time - this.#countedAt) / (2 * Math.max(this.#span, SMOOTH_SPAN));
    if (counts >= 1) {
      this.#size = counts < 2 ? this.#peak : 0;
      this.#peak = 0;
      this.#countedAt = time;
    }
    this.#peak = Math.max(this.#peak, ++this.#sleeping);
    this.#size = Math.max(this.#size, this.#peak);
  }

  leave(): void {
    this.#sleeping--;
  }

  /** The fewest tokens that `bucket`, in a large crowd, should part with: half of a beat's. */
  leastPiece(bucket: Bucket): number {
    const { piece, rate } = bucket;
    if (piece === Infinity) return piece;
    return Math.max(piece, Math.floor((this.#beatOf(rate) * rate.bytesPerSecond) / 2000));
  }

  /** When `bucket`, in a large crowd, is to wake: on the first beat by which it has that many. */
  wakeTime(bucket: Bucket): number {
    const beat = this.#beatOf(bucket.rate);
    return Math.ceil(bucket.timeOf(this.leastPiece(bucket)) / beat) * beat;
  }

  beatAfter(time: number, { rate }: Bucket): number {
    const beat = this.#beatOf(rate);
    return (Math.floor(time / beat) + 1) * beat;
  }

  #beatOf({ bytesPerSecond, burst }: ExactRate): number {
    const span = Math.min(this.#span, (burst * 1000) / bytesPerSecond);
    return Math.max(Math.floor(span / TICK), 1) * TICK;
  }
}

/** One for the process, as limits that have nothing else in common still share its CPU. */
export const crowd: Crowd = /* @__PURE__ */ new Crowd();
