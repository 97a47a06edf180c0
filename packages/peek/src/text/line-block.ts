import { decodeUtf8 } from '@x/bytebuf/internal';
import type { StreamWindow } from '../reader/stream-window.ts';
import { ASCII_LINE_ENDS, CR, LF } from './line-ends.ts';

// In Node 20, a streaming decoder is twice as fast as any other way on text that is not ASCII, and
// ten times slower on text that is. A block ends with a line end, so it leaves no state behind.
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });
const STREAM = { stream: true };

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
  /** Of this block, and so the best guess for the next. */
  #ascii = true;
  #endPosition = 0;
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
    const { data, pos, position } = this.#window;
    // A CR in the last place may be half of a line end.
    let end = data[pos + size - 1] === CR ? pos + size - 1 : pos + size;
    while (end > pos && data[end - 1] !== LF && data[end - 1] !== CR) end--;
    this.size = end - pos;
    this.#endPosition = position + this.size;
    const text = this.#ascii
      ? decodeUtf8(data, pos, end)
      : decoder.decode(this.#window.view(this.size), STREAM);
    this.#ascii = text.length === this.size;
    const valid = !text.includes('\ufffd');
    this.#text = valid ? text : '';
    this.#index = 0;
    this.#nextLf = this.#nextCr = -1;
    return valid;
  }

  clear(): void {
    this.#text = '';
  }

  /** Consumes the next line, of which there must be one. */
  take(): string {
    const window = this.#window;
    const start = this.#index;
    const line = this.#slice();
    const endSize = this.#index - start - line.length;
    // A line has at least as many bytes as characters, and in ASCII just as many.
    const from = window.pos + line.length;
    window.pos =
      (this.#ascii ? from : ASCII_LINE_ENDS.find(window.data, from, window.end)) + endSize;
    return line;
  }

  /** Consumes the lines that are left, of which there must be one. */
  takeAll(): string[] {
    this.#window.pos += this.#endPosition - this.#window.position;
    if (!this.#text.includes('\r')) {
      const rest = this.#text.slice(this.#index, -1);
      this.clear();
      return rest.split('\n');
    }
    const lines = [];
    while (this.hasLine) lines.push(this.#slice());
    return lines;
  }

  #slice(): string {
    const text = this.#text;
    const start = this.#index;
    if (this.#nextLf < start) this.#nextLf = indexOrEnd(text, '\n', start);
    if (this.#nextCr < start) this.#nextCr = indexOrEnd(text, '\r', start);
    const lf = this.#nextLf;
    const end = Math.min(lf, this.#nextCr);
    this.#index = lf === end + 1 && lf < text.length ? end + 2 : end + 1;
    return text.slice(start, end);
  }
}
