import { decodeUtf8 } from '@x/bytebuf/internal';
import type { StreamWindow } from '../reader/stream-window.ts';
import { ASCII_LINE_ENDS, CR, LF } from './line-ends.ts';

function indexOrEnd(text: string, character: string, from: number): number {
  const at = text.indexOf(character, from);
  return at < 0 ? text.length : at;
}

/**
 * Whole lines of valid UTF-8 at the front of a window, decoded in one call, which is several times
 * faster than one call for each. They stay unconsumed until they are taken.
 */
export class LineBlock {
  /** The bytes that were decoded. No line of the block is longer. */
  size = 0;
  readonly #window: StreamWindow;
  #text = '';
  #index = 0;
  #nextLf = -1;
  #nextCr = -1;

  constructor(window: StreamWindow) {
    this.#window = window;
  }

  get hasLine(): boolean {
    return this.#index < this.#text.length;
  }

  /** Decodes the whole lines among the next `size` bytes. False if they may not be valid. */
  load(size: number): boolean {
    const { data, pos } = this.#window;
    // A CR in the last place may be half of a line end.
    let end = data[pos + size - 1] === CR ? pos + size - 1 : pos + size;
    while (end > pos && data[end - 1] !== LF && data[end - 1] !== CR) end--;
    const text = decodeUtf8(data, pos, end);
    const valid = !text.includes('\ufffd');
    this.#text = valid ? text : '';
    this.size = end - pos;
    this.#index = 0;
    this.#nextLf = this.#nextCr = -1;
    return valid;
  }

  clear(): void {
    this.#text = '';
  }

  /** Consumes the next line, of which there must be one. */
  take(): string {
    const text = this.#text;
    const start = this.#index;
    if (this.#nextLf < start) this.#nextLf = indexOrEnd(text, '\n', start);
    if (this.#nextCr < start) this.#nextCr = indexOrEnd(text, '\r', start);
    const lf = this.#nextLf;
    const end = Math.min(lf, this.#nextCr);
    const endSize = lf === end + 1 && lf < text.length ? 2 : 1;
    this.#index = end + endSize;

    // A line has at least as many bytes as characters, and in ASCII just as many.
    const window = this.#window;
    let at = window.pos + end - start;
    if (text.length !== this.size) at = ASCII_LINE_ENDS.find(window.data, at, window.end);
    window.pos = at + endSize;
    return text.slice(start, end);
  }
}
