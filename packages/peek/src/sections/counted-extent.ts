import { type Bytes, UnexpectedEndError } from '@x/core';
import type { StreamWindow } from '../window/stream-window.ts';
import type { Extent } from './extent.ts';

/** So many bytes, counting those lost in gaps. A length of `Infinity` ends with the stream. */
export class CountedExtent implements Extent {
  passed = 0;
  readonly #window: StreamWindow;
  readonly #name: string;
  #length: number;

  /** Errors call it `name`. */
  constructor(window: StreamWindow, length: number, name: string) {
    this.#window = window;
    this.#length = length;
    this.#name = name;
  }

  get done(): boolean {
    return this.passed === this.#length;
  }

  take(max: number): Bytes | null | undefined {
    const window = this.#window;
    const left = this.#length - this.passed;
    if (left === 0) return null;
    if (window.fill(1)) {
      const size = Math.min(max, left, window.readableBytes);
      this.passed += size;
      return window.consume(size);
    }
    if (window.feed.gap === 0) return this.#endsHere() ? null : undefined;
    const error = window.lostData(left);
    this.passed += window.passGap(left);
    throw error;
  }

  skip(): true | undefined {
    const window = this.#window;
    while (!this.done) {
      if (this.seek(Infinity) > 0 || window.fill(1)) continue;
      if (window.feed.gap > 0) this.passed += window.passGap(this.#length - this.passed);
      else if (!this.#endsHere()) return undefined;
    }
    return true;
  }

  seek(max: number): number {
    const count = this.#window.seek(Math.min(max, this.#length - this.passed));
    this.passed += count;
    return count;
  }

  /** For when no byte is at hand. Throws if the stream has ended too early. */
  #endsHere(): boolean {
    if (!this.#window.atEnd()) return false;
    const { passed } = this;
    if (this.#length === Infinity) this.#length = passed;
    if (this.done) return true;
    const subject = `${this.#name} at offset ${this.#window.position - passed}`;
    const message = `${subject} needs ${this.#length} bytes, but only ${passed} are left`;
    throw new UnexpectedEndError(message, { expected: this.#length, available: passed });
  }
}
