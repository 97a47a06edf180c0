import { indexOfBytes } from '@x/bytebuf/internal';
import { type Bytes, UnexpectedEndError } from '@x/core';
import type { StreamWindow } from '../window/stream-window.ts';
import type { Extent } from './extent.ts';

/** The search at the end of each chunk takes time by the square of a delimiter's length. */
const LONGEST_DELIMITER = 256;

/** The bytes up to a delimiter, which is consumed with them and not counted. */
export class DelimitedExtent implements Extent {
  passed = 0;
  done = false;
  readonly #window: StreamWindow;
  readonly #delimiter: Uint8Array;
  /** How many bytes at the front of the window are known to come before the delimiter. */
  #known = 0;
  /** Whether the delimiter follows those. */
  #found = false;

  constructor(window: StreamWindow, delimiter: Uint8Array) {
    if (delimiter.length > LONGEST_DELIMITER) {
      throw new RangeError(
        `delimiter must have at most ${LONGEST_DELIMITER} bytes, got ${delimiter.length}`,
      );
    }
    this.#window = window;
    this.#delimiter = delimiter;
  }

  take(max: number): Bytes | null | undefined {
    if (!this.#search()) return undefined;
    const size = Math.min(max, this.#known);
    const bytes = size > 0 ? this.#window.view(size) : null;
    this.#pass(size);
    return bytes;
  }

  skip(): true | undefined {
    while (!this.done) {
      if (!this.#search()) return undefined;
      this.#pass(this.#known);
    }
    return true;
  }

  /** Each byte has to be looked at. */
  seek(): number {
    return 0;
  }

  #pass(size: number): void {
    this.passed += size;
    this.#known -= size;
    this.done = this.#found && this.#known === 0;
    this.#window.pos += this.done ? size + this.#delimiter.length : size;
  }

  /** Takes in bytes until some are known, or the delimiter is found. False if it has to wait. */
  #search(): boolean {
    const window = this.#window;
    const delimiter = this.#delimiter;
    while (this.#known === 0) {
      const { data, pos, end } = window;
      const at = indexOfBytes(data, delimiter, pos, end);
      this.#found = at >= 0;
      this.#known = (this.#found ? at : startOfUndecided(data, delimiter, pos, end)) - pos;
      if (this.#found || this.#known > 0) break;
      // Only what decides the held bytes is joined to them. The rest of its chunk stays uncopied.
      const held = end - pos;
      window.fill(held === 0 ? 1 : held + delimiter.length);
      if (window.readableBytes === held) return this.#noMoreAtHand(held);
    }
    return true;
  }

  /** After a source's error the held bytes stay undecided, as it may go on, like one that stalled. */
  #noMoreAtHand(held: number): boolean {
    const window = this.#window;
    if ((held === 0 || window.feed.gap === 0) && !window.atEnd()) return false;
    this.#known = held;
    if (held > 0) return true;
    const { passed } = this;
    const subject = `The section at offset ${window.position - passed}`;
    throw new UnexpectedEndError(
      `${subject} has no delimiter in the ${passed} bytes that are left`,
      {
        expected: passed + this.#delimiter.length,
        available: passed,
      },
    );
  }
}

/** Where the longest tail of a range begins that is the start of `delimiter`, or else `end`. */
function startOfUndecided(data: Bytes, delimiter: Uint8Array, start: number, end: number): number {
  for (let from = Math.max(start, end - delimiter.length + 1); from < end; from++) {
    let at = from;
    while (at < end && data[at] === delimiter[at - from]) at++;
    if (at === end) return from;
  }
  return end;
}
