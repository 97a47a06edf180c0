import type { Bytes } from '@x/core';
import { overLimit } from '@x/core/internal';
import { type LineEnds, sizeOfEndBefore } from '../charsets/line-ends.ts';
import type { LineFormat } from '../text/line-format.ts';
import { unendedLine } from '../text/line-splitter.ts';
import type { ReverseWindow } from './reverse-window.ts';

/** Finds the lines that reading forwards would give, the last first. */
export class ReverseLines {
  readonly #window: ReverseWindow;
  /** The position down to which a long line has been dropped, while its start is yet to come. */
  #droppedTo: number | undefined;

  constructor(window: ReverseWindow) {
    this.#window = window;
  }

  /**
   * Consumes the last line and gives what `use` makes of it, unless that throws. Gives `null` if
   * nothing follows the offset `first`, and `undefined` if the window must grow.
   */
  take<T>(
    ends: LineEnds,
    first: number,
    { maxLineLength, skipLongLines, requireEnding }: LineFormat,
    use: (line: Bytes, offset: number) => T,
  ): T | null | undefined {
    const window = this.#window;
    const { data, offset } = window;
    const { unitSize } = ends;
    const low = Math.max(first - offset, 0);
    const complete = window.exhausted || (window.floor !== undefined && offset <= first);
    for (;;) {
      if (complete && window.length <= low) return null;
      if (!complete && window.length < 2 * unitSize) return undefined;

      const dropping = this.#droppedTo === window.position;
      const strayBytes = window.position % unitSize;
      const endSize =
        dropping || strayBytes > 0 ? 0 : sizeOfEndBefore(ends, data, low, window.length);
      if (requireEnding && endSize === 0 && !dropping) throw unendedLine(window.position, 0);
      const end = window.length - endSize;
      let start = end - strayBytes;
      // An LF at the start of the window may have a CR in front of it.
      const lowest = low + (ends.ending === 'crlf' && !complete ? 2 : 1) * unitSize;
      while (start >= lowest && sizeOfEndBefore(ends, data, low, start) === 0) start -= unitSize;
      const found = complete || start >= lowest;
      start = Math.max(start, low);

      if (!dropping && end - start <= maxLineLength) {
        if (!found) return undefined;
        const line = use(data.subarray(start, end), offset + start);
        window.length = start;
        return line;
      }
      if (!dropping && !skipLongLines) {
        throw overLimit(
          `The line ending at offset ${offset + end}`,
          maxLineLength,
          'maxLineLength',
        );
      }
      window.length = start;
      this.#droppedTo = found ? undefined : window.position;
    }
  }
}
