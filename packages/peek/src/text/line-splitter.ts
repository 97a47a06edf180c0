import { type Bytes, UnexpectedEndError } from '@x/core';
import { overLimit } from '@x/core/internal';
import { ScanMemo } from '../window/scan-memo.ts';
import type { StreamWindow } from '../window/stream-window.ts';
import { BYTE_LINE_ENDS, CR, LF, type LineEnds, onlyEnding } from '../charsets/line-ends.ts';
import type { LineFormat } from './line-format.ts';

/** From {@link LineSplitter.next}: a long line was dropped. */
export const SKIPPED = -1;

/** For a last line of `length` bytes that stops at the offset `end`, with no ending. */
export function unendedLine(end: number, length: number): UnexpectedEndError {
  const message = `The last line, up to offset ${end}, has no ending, which requireEnding asks for`;
  return new UnexpectedEndError(message, { expected: length + 1, available: length });
}

/** Finds where lines end, and holds them to their limit. */
export class LineSplitter {
  /** The bytes that end the line last found: 0 if it has no end. */
  endSize = 0;
  readonly #window: StreamWindow;
  readonly #memo: ScanMemo;
  /** The position up to which a long line has been dropped, while its end is yet to come. */
  #droppedTo: number | undefined;
  #afterCrlf = false;

  constructor(window: StreamWindow) {
    this.#window = window;
    this.#memo = new ScanMemo(window);
  }

  /** Whether the window starts in the middle of a line that is being dropped. */
  get dropping(): boolean {
    return this.#droppedTo !== undefined && this.#droppedTo === this.#window.position;
  }

  /** How many bytes in the window are sure to be of the next line. Sets `endSize`. */
  measure(ends: LineEnds): number {
    const { data, pos, end } = this.#window;
    const { unitSize } = ends;
    const at = ends.find(data, pos + this.#memo.recall(ends), end);
    if (at + unitSize > end) this.endSize = 0;
    else if (ends.unitAt(data, at) === LF) this.endSize = unitSize;
    // Whether a CR is all of the line end is up to the unit after it.
    else if (at + 2 * unitSize > end) this.endSize = 0;
    else this.endSize = ends.unitAt(data, at + unitSize) === LF ? 2 * unitSize : unitSize;
    if (this.endSize === 0) this.#memo.remember(ends, at - pos);
    return at - pos;
  }

  /**
   * The step that gives the length of the next line, or `SKIPPED`. The line's first `allowance`
   * bytes do not count against its limit.
   */
  next(ends: LineEnds, format: LineFormat, allowance = 0): number | null | undefined {
    const length = this.measure(ends);
    if (this.endSize > 0 && length <= format.maxLineLength && !this.dropping) return length;
    return this.#nextSlowly(ends, format, allowance);
  }

  /** The step that gives the next line as bytes. */
  takeBytes(format: LineFormat): Bytes | null | undefined {
    const ends = onlyEnding(BYTE_LINE_ENDS, format.ending);
    for (;;) {
      const length = this.next(ends, format);
      if (typeof length !== 'number') return length;
      if (length !== SKIPPED) return this.#window.consume(length, this.endSize);
    }
  }

  /** Consumes `length` bytes, and the line end that was last found. */
  consume(ends: LineEnds, length: number): void {
    const window = this.#window;
    const { endSize } = this;
    const { unitSize } = ends;
    window.pos += length + endSize;
    this.#afterCrlf = endSize === 2 * unitSize;
    if (endSize !== unitSize || window.readableBytes >= unitSize) return;
    if (ends.unitAt(window.data, window.pos - unitSize) === CR) window.consumeLateLf(ends.lf);
  }

  /**
   * Whether a CR that nothing follows yet is taken to be a whole line end. A live peer may send no
   * more until it is answered, but one that ends its lines in CRLF will.
   */
  #endsAtCr(): boolean {
    const { feed } = this.#window;
    return feed.stopped || (!this.#afterCrlf && feed.isQuiet());
  }

  #nextSlowly(
    ends: LineEnds,
    { maxLineLength: max, skipLongLines: skip, requireEnding }: LineFormat,
    allowance: number,
  ): number | null | undefined {
    const window = this.#window;
    const dropIfLong = (length: number): boolean => {
      if (!this.dropping && length - allowance <= max) return false;
      if (!this.dropping && !skip) {
        throw overLimit(`The line at offset ${window.position}`, max, 'maxLineLength');
      }
      window.pos += length;
      this.#droppedTo = window.position;
      return true;
    };

    let length = this.measure(ends);
    while (this.endSize === 0) {
      if (dropIfLong(length)) {
        // No limit bounds this, so not even a call that cannot wait may go on for ever.
        window.feed.takesBreaks = true;
        length = 0;
      }
      if (window.grow()) length = this.measure(ends);
      else if (ends.loneCr && window.readableBytes - length >= ends.unitSize) {
        if (!this.#endsAtCr()) return undefined;
        this.endSize = ends.unitSize;
      } else {
        if (!window.feed.stopped) return undefined;
        const ended = window.atEnd();
        length = window.readableBytes;
        if (requireEnding && (length > allowance || this.dropping)) {
          throw unendedLine(window.position + length, length);
        }
        if (ended && length === 0) return null;
        break;
      }
    }
    if (!dropIfLong(length)) return length;
    this.consume(ends, 0);
    this.#droppedTo = undefined;
    return SKIPPED;
  }
}
