// The terms of this folder. A _token_ lets one byte pass. A bucket gains tokens at its rate, and
// holds at most its _burst_. A _piece_ is the part of a chunk that passes at once. A _turn_ is the
// tokens that one stream gets before the next in the queue is served. A _wake-up_ is the timer call
// at which an empty bucket serves its queue again.
import type { ExactRate } from '../rate.ts';

/** A _tick_: the fewest milliseconds between two wake-ups of one bucket. */
export const TICK = 5;

/**
 * Bytes. A smaller piece costs more to send than it is worth, so a slow bucket fills for longer
 * than a tick, until it has this many.
 */
const MIN_WORTHWHILE_PIECE = 1024;
/** The most milliseconds that a slow bucket waits for such a piece. */
const MAX_FILL_TIME = 100;
/**
 * One wake-up's tokens go out in about this many turns, which bounds its work however many streams
 * wait.
 */
const TURNS_PER_WAKE_UP = 16;
/** A turn may always be the bucket's tokens divided by this, so a huge burst needs few turns. */
const MAX_TURNS = 256;
/** The fewest tokens in a turn, unless the bucket's piece is smaller. */
const MIN_TURN = 512;
/** Makes up for rounding, so that a bucket has its tokens at the time that `timeOf` gave. */
const EPSILON = 1e-6;

/** The arithmetic of a token bucket. It has no clock and no timer: callers pass the time in. */
export class Bucket {
  /** The rate as it was set. */
  given: ExactRate;
  /** The rate in force: `given`, with its burst perhaps raised by {@link growBurst}. */
  rate!: ExactRate;
  /** How many tokens are worth waking up for. */
  piece = 0;
  /** The most that one stream gets before the next has its turn. */
  turn = 0;
  #perMillisecond = 0;
  #tokens = Infinity;
  #filledAt = 0;
  /** What {@link growBurst} was last given. */
  #burstTime = 0;
  /** These four belong to {@link defer}. */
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

  /**
   * Grows a default burst to hold `burstTime` ms of the rate, if that is more. 0 undoes it. A burst
   * that the user chose stays.
   */
  growBurst(burstTime: number): void {
    if (burstTime === this.#burstTime) return;
    this.#burstTime = burstTime;
    this.#apply(this.#withGrownBurst());
  }

  /**
   * For a wake-up that was due at `from` and came at `time`: the tokens earned between `from` and
   * the next wake-up, `to`, are added only at `to`. So a late piece is no larger than a punctual
   * one. No tokens are lost: for `to - from` ms after `to`, the bucket may exceed its burst by what
   * it earned while the wake-up was late.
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

  /** The tokens for one turn. */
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
    const slowPiece = Math.min(MIN_WORTHWHILE_PIECE, perMillisecond * MAX_FILL_TIME);
    const perWakeUp = Math.ceil(Math.max(perMillisecond * TICK, slowPiece));
    const capacity =
      rate.burst + this.#timeOverBurst() * Math.min(perMillisecond, this.#perMillisecond);
    this.rate = rate;
    this.piece = Math.min(perWakeUp, rate.burst);
    this.turn = Math.min(this.piece, Math.max(Math.ceil(perWakeUp / TURNS_PER_WAKE_UP), MIN_TURN));
    this.#perMillisecond = perMillisecond;
    this.#tokens = perMillisecond === Infinity ? Infinity : Math.min(this.#tokens, capacity);
  }

  /** By how many milliseconds' worth of tokens it is over its burst. */
  #timeOverBurst(): number {
    if (this.#tokens === Infinity) return 0;
    return Math.max(this.#tokens - this.rate.burst, 0) / this.#perMillisecond;
  }
}
