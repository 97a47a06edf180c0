/** How far a `copy` or `readAll` has got. */
export interface Progress {
  /** The bytes moved so far by this call. */
  readonly bytes: number;
  /** The rate of the last second or two. Always finite. */
  readonly bytesPerSecond: number;
  /** Milliseconds since the call began. */
  readonly elapsed: number;
}

/** The rate is measured over one to two periods of this many milliseconds. */
const RATE_WINDOW = 1_000;

/** Turns a growing count into {@link Progress}. */
export class ProgressMeter {
  readonly #startedAt = performance.now();
  // The count at the start of the last two periods. Measuring from the older avoids a very short span.
  #older = { bytes: 0, elapsed: 0 };
  #newer = this.#older;

  measure(bytes: number): Progress {
    const elapsed = performance.now() - this.#startedAt;
    if (elapsed - this.#newer.elapsed >= RATE_WINDOW) {
      this.#older = this.#newer;
      this.#newer = { bytes, elapsed };
    }
    const seconds = (elapsed - this.#older.elapsed) / 1_000;
    const bytesPerSecond = seconds > 0 ? (bytes - this.#older.bytes) / seconds : 0;
    return { bytes, bytesPerSecond, elapsed };
  }
}
