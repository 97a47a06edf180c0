import { decodeText } from '@x/bytebuf/internal';
import type { StreamWindow } from '../window/stream-window.ts';
import {
  ASCII_LINE_ENDS,
  CR,
  type LineEnding,
  type LineEnds,
  LF,
  sizeOfEndBefore,
} from '../charsets/line-ends.ts';

// In Node 20, a streaming decoder is twice as fast as any other way on text that is not ASCII, and
// ten times slower on text that is. A block ends with a line end, so it leaves no state behind.
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });
const STREAM = { stream: true };

/** The lines of `text`, which is empty or ends with a line end. */
function splitLines(text: string, ending: LineEnding): string[] {
  if (ending !== 'any' || !text.includes('\r')) {
    const lines = text.split(ending === 'crlf' ? '\r\n' : '\n');
    lines.pop();
    return lines;
  }
  // Faster than splitting by a regular expression.
  const lines = [];
  for (let start = 0, lf = -1, cr = -1; start < text.length;) {
    // Unsigned, "not found" is past any end.
    if (lf < start) lf = text.indexOf('\n', start) >>> 0;
    if (cr < start) cr = text.indexOf('\r', start) >>> 0;
    const end = Math.min(lf, cr);
    lines.push(text.slice(start, end));
    start = lf === end + 1 ? end + 2 : end + 1;
  }
  return lines;
}

/**
 * Whole lines of valid UTF-8 at the front of a window, decoded in one call, which is several times
 * faster than one call for each. They stay unconsumed until they are taken.
 */
export class LineBlock {
  /** The bytes that were decoded. No line of the block is longer. */
  size = 0;
  readonly #window: StreamWindow;
  #lines: string[] = [];
  #ends = ASCII_LINE_ENDS;
  #taken = 0;
  #endPosition = 0;
  /** Of this block, and so the best guess for the next. */
  #ascii = true;

  constructor(window: StreamWindow) {
    this.#window = window;
  }

  get hasLine(): boolean {
    return this.#taken < this.#lines.length;
  }

  /** Decodes the whole lines among the next `size` bytes. False if they may not be valid. */
  load(size: number, ends: LineEnds): boolean {
    const { data, pos, position } = this.#window;
    // A CR in the last place may be half of a line end.
    let end = data[pos + size - 1] === CR ? pos + size - 1 : pos + size;
    while (end > pos && sizeOfEndBefore(ends, data, pos, end) === 0) end--;
    this.#ends = ends;
    this.size = end - pos;
    this.#endPosition = position + this.size;
    const text = this.#ascii
      ? decodeText(data, pos, end)
      : decoder.decode(this.#window.view(this.size), STREAM);
    this.#ascii = text.length === this.size;
    const valid = !text.includes('\ufffd');
    this.#lines = valid ? splitLines(text, ends.ending) : [];
    this.#taken = 0;
    return valid;
  }

  clear(): void {
    if (this.#lines.length > 0) this.#lines = [];
  }

  /** Consumes the next line, of which there must be one. */
  take(): string {
    const line = this.#lines[this.#taken++]!;
    const window = this.#window;
    const { data } = window;
    // A line has at least as many bytes as characters, and in ASCII just as many.
    let end = window.pos + line.length;
    if (!this.#ascii) end = this.#ends.find(data, end, window.end);
    window.pos = data[end] === CR && data[end + 1] === LF ? end + 2 : end + 1;
    return line;
  }

  /** Consumes the lines that are left. */
  takeAll(): string[] {
    const lines = this.#taken === 0 ? this.#lines : this.#lines.slice(this.#taken);
    this.clear();
    this.#window.pos += this.#endPosition - this.#window.position;
    return lines;
  }
}
