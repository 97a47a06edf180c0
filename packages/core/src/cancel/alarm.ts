/** `setTimeout` fires at once past this. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Milliseconds on the monotonic clock. Looked up on each call, so that tests can fake it. */
export function now(): number {
  return performance.now();
}

/** A timer that can be moved. It never fires early, and moving it later allocates nothing. */
export class Alarm {
  readonly #ring: () => void;
  readonly #keepAlive: boolean;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #dueAt = Infinity;
  #wakeAt = Infinity;

  /** Set `keepAlive` if a caller awaits the alarm; one that only watches lets the process exit. */
  constructor(ring: () => void, options: { keepAlive: boolean }) {
    this.#ring = ring;
    this.#keepAlive = options.keepAlive;
  }

  /** When it rings, on the clock of {@link now}. `Infinity` when it is not set. */
  get dueAt(): number {
    return this.#dueAt;
  }

  /** Rings once, at `time` on the clock of {@link now}. `Infinity` clears it. */
  setAt(time: number): void {
    this.#dueAt = time;
    if (time === Infinity) this.clear();
    else if (time < this.#wakeAt) this.#arm();
  }

  clear(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#dueAt = this.#wakeAt = Infinity;
  }

  #arm(): void {
    clearTimeout(this.#timer);
    this.#wakeAt = this.#dueAt;
    const delay = Math.min(Math.max(Math.ceil(this.#dueAt - now()), 0), LONGEST_DELAY);
    this.#timer = setTimeout(() => this.#wake(), delay);
    // In a browser the timer is a number.
    if (!this.#keepAlive) this.#timer.unref?.();
  }

  #wake(): void {
    if (now() < this.#dueAt) return this.#arm();
    this.clear();
    this.#ring();
  }
}
