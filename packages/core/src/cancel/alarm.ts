import { nextTurn } from './event-loop.ts';
import { restartSliceOfTurn } from './time-slice.ts';

/** `setTimeout` fires at once if it is given more milliseconds than this. */
const LONGEST_DELAY = 2 ** 31 - 1;
/** A timer that is more milliseconds late than this was held up by a blocked event loop. */
const USUAL_LATENESS = 5;

interface AlarmOptions {
  /** Whether it keeps the process alive: true if a caller awaits it, false if it only watches. */
  readonly keepAlive: boolean;
  /**
   * Lets pending I/O go first. Set it to time a peer: after a blocked event loop, timers run ahead of
   * data that arrived in time, and the peer would be blamed for our own delay.
   */
  readonly afterIo?: boolean;
  /**
   * With `afterIo`, for data that needs several turns of the event loop to come through: an alarm
   * that was held up waits as long again, but at most this many milliseconds.
   */
  readonly catchUp?: number;
}

/**
 * The timer behind every timeout, deadline and stall clock. It never rings early, and moving it
 * later allocates nothing, so it can be pushed back for each chunk.
 */
export class Alarm {
  readonly #ring: (wokeAt: number) => void;
  readonly #options: AlarmOptions;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #dueAt = Infinity;
  /** When the timer fires. That is before `#dueAt` if the alarm has been moved later since. */
  #timerAt = Infinity;
  #hasCaughtUp = false;
  /** When it came due. Set only while it waits for I/O to go first. */
  #wokeAt: number | undefined;

  /** `ring` is told when the alarm came due. With `afterIo`, all input up to then has been handled. */
  constructor(ring: (wokeAt: number) => void, options: AlarmOptions) {
    this.#ring = ring;
    this.#options = options;
  }

  /** When it rings, on the clock of `performance.now()`. `Infinity` when it is not set. */
  get dueAt(): number {
    return this.#dueAt;
  }

  /** Rings once, at `time` on the clock of `performance.now()`, and never within this call. `Infinity` clears it. */
  setAt(time: number): void {
    this.#dueAt = time;
    this.#hasCaughtUp = false;
    if (this.#options.afterIo && time <= performance.now()) return this.#comeDue();
    this.#wokeAt = undefined;
    if (time === Infinity) this.clear();
    else if (time < this.#timerAt) this.#startTimer();
  }

  clear(): void {
    clearTimeout(this.#timer);
    this.#timer = this.#wokeAt = undefined;
    this.#dueAt = this.#timerAt = Infinity;
  }

  #startTimer(): void {
    clearTimeout(this.#timer);
    this.#timerAt = this.#dueAt;
    const delay = Math.min(Math.max(Math.ceil(this.#dueAt - performance.now()), 0), LONGEST_DELAY);
    this.#timer = setTimeout(() => {
      restartSliceOfTurn();
      if (performance.now() < this.#dueAt) this.#startTimer();
      else this.#comeDue();
    }, delay);
    // In a browser the timer is a number.
    if (!this.#options.keepAlive) this.#timer.unref?.();
  }

  #comeDue(): void {
    const { afterIo, catchUp = 0 } = this.#options;
    const time = performance.now();
    const extraWait = this.#hasCaughtUp ? 0 : Math.min(time - this.#dueAt, catchUp);
    const wokeAt = this.#wokeAt;
    this.clear();
    if (!afterIo) return this.#ring(time);
    if (extraWait > USUAL_LATENESS) {
      this.#hasCaughtUp = true;
      this.#dueAt = time + extraWait;
      return this.#startTimer();
    }
    this.#wokeAt = wokeAt ?? time;
    if (wokeAt !== undefined) return;
    void nextTurn().then(() => {
      if (this.#wokeAt !== time) return;
      this.#wokeAt = undefined;
      this.#ring(time);
    });
  }
}
