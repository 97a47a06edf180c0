import type { Bytes } from '@x/core';
import { overLimit } from '@x/core/internal';
import { CR, LF, type LineEnds } from '../charsets/line-ends.ts';
import type { LineFormat } from '../text/line-format.ts';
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
    { maxLineLength, skipLongLines }: LineFormat,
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
      const end = window.length - (dropping || strayBytes > 0 ? 0 : this.#endSize(ends, low));
      let start = end - strayBytes;
      while (start - unitSize >= low && !endsLine(ends, ends.unitAt(data, start - unitSize))) {
        start -= unitSize;
      }
      const found = complete || start - unitSize >= low;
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

  /** The size of the line end with which the window ends, if it does. */
  #endSize(ends: LineEnds, low: number): number {
    const { data, length } = this.#window;
    const unitBack = (count: number): number => {
      const at = length - count * ends.unitSize;
      return at < low ? -1 : ends.unitAt(data, at);
    };
    if (unitBack(1) === LF && unitBack(2) === CR) return 2 * ends.unitSize;
    return endsLine(ends, unitBack(1)) ? ends.unitSize : 0;
  }
}

function endsLine(ends: LineEnds, unit: number): boolean {
  return unit === LF || (unit === CR && ends.loneCr);
}
