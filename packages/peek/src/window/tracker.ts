import type { Bytes } from '@x/core';
import { overLimit } from '@x/core/internal';

/** Collects the bytes that are consumed between `track` and `stopTrack`. */
export class Tracker {
  readonly #limit: number;
  #bytes: Bytes = new Uint8Array(0);
  /** Negative while the reader is before the place where tracking began. */
  #length = 0;
  #overflowed = false;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Notes that the reader went from `from` to `to` in `data`, which may be backwards. */
  follow(data: Bytes, from: number, to: number): void {
    const held = Math.max(this.#length, 0);
    this.#length += to - from;
    this.#overflowed ||= this.#length > this.#limit;
    if (this.#overflowed || this.#length <= held) return;
    if (this.#length > this.#bytes.length) {
      const grown = new Uint8Array(held === 0 ? this.#length : 2 * this.#length);
      grown.set(this.#bytes.subarray(0, held));
      this.#bytes = grown;
    }
    this.#bytes.set(data.subarray(to - (this.#length - held), to), held);
  }

  finish(): Bytes {
    if (this.#overflowed) throw overLimit('The tracked range', this.#limit, 'maxLookAhead');
    return this.#bytes.subarray(0, Math.max(this.#length, 0));
  }
}

export function notTracking(): TypeError {
  return new TypeError('stopTrack needs an earlier call of track');
}
