/** How many of the last round trips count. */
const SAMPLES = 5;

/** Measures how long a store takes to answer, in milliseconds. */
export class RoundTrips {
  readonly #samples: number[] = [];
  #lastAnswerAt = -Infinity;
  /** The longest but one, so it covers jitter and not a single pause. 0 until there has been an answer. */
  usual = 0;
  /** `Infinity` until there has been an answer. */
  longest: number = Infinity;

  /** Notes the answer to a call that was made at `calledAt`. */
  add(calledAt: number): void {
    // Calls that were under way together count once, or one pause could fill all samples.
    if (calledAt < this.#lastAnswerAt) return;
    this.#lastAnswerAt = performance.now();
    if (this.#samples.push(this.#lastAnswerAt - calledAt) > SAMPLES) this.#samples.shift();
    const sorted = [...this.#samples].sort((a, b) => a - b);
    this.usual = sorted.at(-2) ?? sorted[0]!;
    this.longest = sorted.at(-1)!;
  }
}
