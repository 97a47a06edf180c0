import { decodeText } from '@x/bytebuf/internal';
import type { StreamWindow } from '../window/stream-window.ts';

/** The most that one kept string can keep alive. */
const BLOCK_SIZE = 4096;
/** A longer string repays a native call of its own. */
const LONGEST_SLICE = 256;
/** Bytes are tested for ASCII this many at a time. */
const WORD = 4;

/**
 * Bytes of a window that were decoded in one call, to slice ASCII strings out of. That is several
 * times faster than a call for each string.
 */
export class TextBlock {
  readonly #window: StreamWindow;
  #text = '';
  /** The offset in the stream of its first character. */
  #offset = 0;

  constructor(window: StreamWindow) {
    this.#window = window;
  }

  /** For when the bytes at an offset may have become other ones. */
  clear(): void {
    this.#text = '';
  }

  /** A range of the window's `data` as UTF-8. */
  decode(start: number, end: number): string {
    const { data, dataView, base } = this.#window;
    const length = end - start;
    if (length < WORD || length > LONGEST_SLICE || dataView === undefined) {
      return decodeText(data, start, end);
    }
    let bits = dataView.getInt32(end - WORD, true);
    for (let at = start; at < end - WORD; at += WORD) bits |= dataView.getInt32(at, true);
    if ((bits & 0x8080_8080) !== 0) return decodeText(data, start, end);
    let from = start - base - this.#offset;
    if (from < 0 || from + length > this.#text.length) from = this.#load(start);
    return this.#text.substring(from, from + length);
  }

  #load(start: number): 0 {
    const { data, end, base } = this.#window;
    this.#text = decodeText(data, start, Math.min(start + BLOCK_SIZE, end), 'latin1');
    this.#offset = start - base;
    return 0;
  }
}
