import { decodeText } from '@x/bytebuf/internal';
import { CR, LF } from '../charsets/line-ends.ts';
import type { StreamWindow } from '../window/stream-window.ts';

/** The most that one kept string can keep alive. */
const LARGEST_BLOCK = 4096;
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
  #size = LARGEST_BLOCK;
  /** How many of its characters have been sliced out. */
  #used = 0;

  constructor(window: StreamWindow) {
    this.#window = window;
  }

  /** For when the bytes at an offset may have become other ones. */
  clear(): void {
    this.#text = '';
  }

  /** A range of the window's `data` as UTF-8. */
  decode(start: number, end: number): string {
    const { data, dataView } = this.#window;
    const length = end - start;
    if (length < WORD || length > LONGEST_SLICE || dataView === undefined) {
      return decodeText(data, start, end);
    }
    let bits = dataView.getInt32(end - WORD, true);
    for (let at = start; at < end - WORD; at += WORD) bits |= dataView.getInt32(at, true);
    if ((bits & 0x8080_8080) !== 0) return decodeText(data, start, end);
    return this.#slice(start, end);
  }

  /** Consumes the next line, if it is short and its LF or CRLF is found a word at a time. */
  readLine(): string | undefined {
    const window = this.#window;
    const { data, dataView, pos } = window;
    if (dataView === undefined) return undefined;
    const last = Math.min(window.end, pos + LONGEST_SLICE, data.length) - WORD;
    for (let at = pos, bits = 0; at <= last; at += WORD) {
      const word = dataView.getInt32(at, true);
      bits |= word;
      // An LF becomes 0, and the first 0 is the first byte to borrow in the subtraction.
      const others = word ^ 0x0a0a_0a0a;
      if (((others - 0x0101_0101) & ~others & 0x8080_8080) === 0) continue;
      while (data[at] !== LF) at++;
      window.pos = at + 1;
      const end = at > pos && data[at - 1] === CR ? at - 1 : at;
      const slices = end - pos >= WORD && (bits & 0x8080_8080) === 0;
      return slices ? this.#slice(pos, end) : decodeText(data, pos, end);
    }
    return undefined;
  }

  #slice(start: number, end: number): string {
    const length = end - start;
    let from = start - this.#window.base - this.#offset;
    if (from < 0 || from + length > this.#text.length) from = this.#load(start);
    this.#used += length;
    return this.#text.substring(from, from + length);
  }

  #load(start: number): 0 {
    const { data, end, base } = this.#window;
    // Where strings lie far apart, as between the files of an archive, a large block is a waste.
    const size = 8 * this.#used < this.#text.length ? this.#size / 2 : this.#size * 2;
    this.#size = Math.min(Math.max(size, LONGEST_SLICE), LARGEST_BLOCK);
    this.#used = 0;
    this.#text = decodeText(data, start, Math.min(start + this.#size, end), 'latin1');
    this.#offset = start - base;
    return 0;
  }
}
