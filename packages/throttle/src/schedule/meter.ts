/** Bytes are counted in slots of this many milliseconds. */
const SLOT_TIME = 100;
const SLOTS_PER_SECOND = 10;
/** A second's worth, and the slot that is being filled. */
const SLOTS = SLOTS_PER_SECOND + 1;
const EMPTY: readonly number[] = /* @__PURE__ */ Array.from({ length: SLOTS }, () => 0);

/** Counts bytes, in all and over the last second, and keeps the quota that they count against. */
export class Meter {
  total = 0;
  /** The most bytes that may pass in all. */
  quota: number = Infinity;
  /** The bytes of that quota that had passed before this meter was made. */
  usedEarlier = 0;
  readonly #slots: number[] = EMPTY.slice();
  #slotNumber = 0;
  #index = 0;

  add(count: number, time: number): void {
    this.#advance(time);
    this.total += count;
    this.#slots[this.#index]! += count;
  }

  /** The bytes of the second up to `time`. */
  rate(time: number): number {
    this.#advance(time);
    const oldest = this.#slots[(this.#index + 1) % SLOTS]!;
    const expired = oldest * (time / SLOT_TIME - this.#slotNumber);
    return Math.max(this.#slots.reduce((sum, count) => sum + count) - expired, 0);
  }

  #advance(time: number): void {
    const slot = Math.floor(time / SLOT_TIME);
    if (slot <= this.#slotNumber) return;
    for (let steps = Math.min(slot - this.#slotNumber, SLOTS); steps > 0; steps--) {
      this.#index = (this.#index + 1) % SLOTS;
      this.#slots[this.#index] = 0;
    }
    this.#slotNumber = slot;
  }
}
