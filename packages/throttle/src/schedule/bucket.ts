import type { ExactRate } from '../rate.ts';

/** The least milliseconds that a bucket which ran dry is left to fill. */
export const TICK = 5;

/** A smaller piece costs more to send than it is worth, so slow rates fill for longer than a tick. */
const WORTHWHILE_PIECE = 1024;
const LONGEST_FILL = 100;
/** A fill is dealt out in about this many turns, which bounds the work however many streams wait. */
const TURNS_PER_FILL = 16;
const MAX_TURNS = 256;
const SHORTEST_TURN = 512;
/** Makes up for rounding, so that a bucket is ready at the time that it named. */
const EPSILON = 1e-6;

/** The arithmetic of a token bucket. It has no clock and no timer: callers pass the time in. */
export class Bucket {
  /** The rate as it was set, and as it applies once its burst is stretched. */
  given: ExactRate;
  rate!: ExactRate;
  /** How many tokens are worth waking up for. */
  piece = 0;
  /** The most that one stream gets before the next has its turn. */
  turn = 0;
  #perMillisecond = 0;
  #tokens = Infinity;
  #filledAt = 0;
  #burstTime = 0;
  #deferredFrom = 0;
  #deferredTo = 0;
  #lateTime = 0;
  #lateTimeCountsUntil = 0;

  /** It starts full. */
  constructor(rate: ExactRate, time: number) {
    this.#filledAt = time;
    this.given = rate;
    this.#apply(rate);
  }

  /** Time since the last `fill` will count at the new rate. */
  setRate(rate: ExactRate): void {
    this.stopDeferring();
    this.given = rate;
    this.#apply(this.#withGrownBurst());
  }

  /** Makes a burst that is free to change the default, or `burstTime` ms of the rate if that is more. */
  growBurst(burstTime: number): void {
    if (burstTime === this.#burstTime) return;
    this.#burstTime = burstTime;
    this.#apply(this.#withGrownBurst());
  }

  /**
   * What the time between `from` and `to` earns counts only at its end, even if it was added. The
   * part up to `time` was spent waiting, so for as long again it has room past the burst.
   */
  defer(from: number, to: number, time: number): void {
    this.#deferredFrom = from;
    this.#deferredTo = to;
    this.#lateTime = time < to ? time - from : 0;
    this.#lateTimeCountsUntil = to + (to - from);
  }

  stopDeferring(): void {
    this.#deferredTo = this.#lateTimeCountsUntil = -Infinity;
  }

  /** Adds what the time since the last call earned: up to the burst, and `slack` ms' worth more. */
  fill(time: number, slack: number): void {
    const perMillisecond = this.#perMillisecond;
    if (time > this.#deferredFrom && time < this.#deferredTo) time = this.#deferredFrom;
    const elapsed = time - this.#filledAt;
    this.#filledAt = time;
    if (perMillisecond === Infinity) return;
    if (time < this.#lateTimeCountsUntil) slack = Math.max(slack, this.#lateTime);
    const capacity = this.rate.burst + slack * perMillisecond;
    this.#tokens = Math.min(this.#tokens + elapsed * perMillisecond, capacity);
  }

  /** The whole tokens at hand, or 0 if they are fewer than `least`. */
  offer(least: number): number {
    const tokens = Math.floor(this.#tokens + EPSILON);
    return tokens >= least ? tokens : 0;
  }

  /** The tokens for one turn. Turns grow with a large hoard, or it would take millions of them. */
  offerTurn(): number {
    const tokens = this.offer(1);
    return Math.min(tokens, Math.max(this.turn, Math.floor(tokens / MAX_TURNS)));
  }

  /** A negative count puts tokens back. */
  spend(count: number): void {
    this.#tokens -= count;
  }

  /** When `offer` will be worth calling, for streams that wait for `demand` bytes in all. */
  readyAt(demand: number): number {
    return this.timeOf(Math.min(demand, this.piece));
  }

  /** When it will hold `count` tokens, or be full if that comes first. */
  timeOf(count: number): number {
    const missing = Math.min(count, this.rate.burst) - this.#tokens;
    return this.#filledAt + (missing > 0 ? missing / this.#perMillisecond : 0);
  }

  #withGrownBurst(): ExactRate {
    const { given } = this;
    const burst = Math.ceil(given.bytesPerSecond * (this.#burstTime / 1000));
    return given.isBurstFree && burst > given.burst ? { ...given, burst } : given;
  }

  #apply(rate: ExactRate): void {
    const perMillisecond = rate.bytesPerSecond / 1000;
    const slowPiece = Math.min(WORTHWHILE_PIECE, perMillisecond * LONGEST_FILL);
    const fill = Math.ceil(Math.max(perMillisecond * TICK, slowPiece));
    const capacity = rate.burst + this.#overflow() * Math.min(perMillisecond, this.#perMillisecond);
    this.rate = rate;
    this.piece = Math.min(fill, rate.burst);
    this.turn = Math.min(this.piece, Math.max(Math.ceil(fill / TURNS_PER_FILL), SHORTEST_TURN));
    this.#perMillisecond = perMillisecond;
    this.#tokens = perMillisecond === Infinity ? Infinity : Math.min(this.#tokens, capacity);
  }

  /** The milliseconds of waiting that have earned past the burst. */
  #overflow(): number {
    if (this.#tokens === Infinity) return 0;
    return Math.max(this.#tokens - this.rate.burst, 0) / this.#perMillisecond;
  }
}
