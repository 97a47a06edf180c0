import { indexOfByte } from '@x/bytebuf/internal';
import { DecodeError } from '@x/core';
import { peekPrefix } from '../steps/bytes.ts';
import type { StreamWindow } from '../window/stream-window.ts';
import { BOMS } from './bom.ts';
import { type Charset, charsetNamed, findFault, mayHaveFault, UTF8 } from '../charsets/charset.ts';
import { LineBlock } from './line-block.ts';
import type { LineFormat } from './line-format.ts';
import { type LineSplitter, SKIPPED } from './line-splitter.ts';
import { invalidText, unmarkedUtf16 } from './text-errors.ts';

const SMALLEST_BLOCK = 512;
const LARGEST_BLOCK = 16_384;

/** The steps that read a window's lines as strings. A line that fails stays unconsumed. */
export class TextLines {
  readonly #window: StreamWindow;
  readonly #splitter: LineSplitter;
  readonly #block: LineBlock;
  /** What the BOM said. */
  #marked: Charset | undefined;
  #inspectsStart = true;
  #linesRead = 0;
  // A run is a series of lines with no other read between them. A block is no larger than the run
  // so far, so that little is decoded in vain where lines alternate with binary data.
  #runStart = 0;
  #runEnd = -1;
  #runRevision = 0;

  constructor(window: StreamWindow, splitter: LineSplitter) {
    this.#window = window;
    this.#splitter = splitter;
    this.#block = new LineBlock(window);
  }

  /** How many lines have been given or skipped. */
  get linesRead(): number {
    return this.#linesRead;
  }

  /** For an owner that has passed the start of the text itself, and found `marked` there. */
  resume(marked: Charset | undefined): void {
    this.#inspectsStart = false;
    this.#marked = marked;
  }

  next(format: LineFormat): string | null | undefined {
    if (!this.#blockServes(format)) return this.#nextSingly(format);
    const line = this.#block.take();
    this.#count(1);
    return line;
  }

  /** The next line, and some of those after it that are whole in the window. */
  nextBatch(format: LineFormat): string[] | null | undefined {
    if (this.#blockServes(format)) {
      const lines = this.#block.takeAll();
      this.#count(lines.length);
      return lines;
    }
    const first = this.#nextSingly(format);
    if (typeof first !== 'string') return first;
    const lines = [first];
    const stop = this.#window.position + LARGEST_BLOCK;
    try {
      while (!this.#block.hasLine && this.#window.position < stop) {
        const length = this.#splitter.measure(this.#charset(format).lineEnds);
        if (this.#splitter.endSize === 0 || length > format.maxLineLength) break;
        lines.push(this.#take(length, 0, format));
      }
    } catch (error) {
      // The line is still there, to fail again once those before it have been delivered.
      if (!(error instanceof DecodeError)) throw error;
    }
    return lines;
  }

  /** Whether the block has the next line. Starts a new run if the last one was broken. */
  #blockServes(format: LineFormat): boolean {
    const window = this.#window;
    const block = this.#block;
    if (window.position === this.#runEnd && window.revision === this.#runRevision) {
      if (!block.hasLine) return false;
      if (block.size <= format.maxLineLength && this.#allowsBlocks(format)) return true;
    }
    this.#startRun();
    return false;
  }

  #count(lines: number): void {
    this.#linesRead += lines;
    this.#runEnd = this.#window.position;
  }

  #nextSingly(format: LineFormat): string | null | undefined {
    const splitter = this.#splitter;
    for (;;) {
      const atStart = this.#linesRead === 0 && this.#inspectsStart && !splitter.dropping;
      const bomSize = atStart ? this.#peekBom() : 0;
      if (bomSize === undefined) return undefined;
      const { lineEnds } = this.#charset(format);
      const length = splitter.next(lineEnds, format.maxLineLength, format.skipLongLines, bomSize);
      if (typeof length !== 'number') return length;
      if (length === SKIPPED) this.#linesRead++;
      else if (length > bomSize || splitter.endSize > 0) return this.#take(length, bomSize, format);
      // Nothing but a BOM is an empty text.
      else this.#window.pos += bomSize;
    }
  }

  /** The size of the BOM, which is consumed only along with its line. */
  #peekBom(): number | undefined {
    const window = this.#window;
    const prefixes = BOMS.map(({ bytes }) => bytes);
    const index = peekPrefix(window, prefixes, () => window.feed.gap > 0 || window.atEnd());
    if (index === undefined) return undefined;
    const bom = BOMS[index];
    this.#marked = bom && charsetNamed(bom.encoding);
    return bom?.bytes.length ?? 0;
  }

  /** Decodes and consumes the line that the splitter has just found. */
  #take(length: number, bomSize: number, format: LineFormat): string {
    const window = this.#window;
    const charset = this.#charset(format);
    const atStart = this.#linesRead < 2 && this.#inspectsStart;
    if (atStart && !this.#marked && !format.charset) this.#refuseUtf16(length);
    const text = charset.decode(window.data, window.pos + bomSize, window.pos + length);
    if (!format.replaceInvalid && mayHaveFault(charset, text)) {
      const at = findFault(charset, window.view(length + this.#splitter.endSize), length);
      if (at >= 0) {
        const byte = window.data[window.pos + at]!;
        throw invalidText(charset.name, this.#marked !== undefined, byte, this.#place(at));
      }
    }
    this.#splitter.consume(charset.lineEnds, length);
    this.#count(1);
    this.#loadBlock(format);
    return text;
  }

  #refuseUtf16(length: number): void {
    const { data, pos } = this.#window;
    // In UTF-16LE, the NUL of the first line's end seems to start the second line.
    const isFirst = this.#linesRead === 0;
    const nul = indexOfByte(data, 0, pos, pos + (isFirst ? length : Math.min(length, 1)));
    if (nul >= 0) throw unmarkedUtf16(!isFirst || (nul - pos) % 2 === 1, this.#place(nul - pos));
  }

  #loadBlock(format: LineFormat): void {
    const run = this.#runEnd - this.#runStart;
    const size = Math.min(run, LARGEST_BLOCK, format.maxLineLength, this.#window.readableBytes);
    if (size < SMALLEST_BLOCK || this.#linesRead < 2 || !this.#allowsBlocks(format)) return;
    if (!this.#block.load(size)) this.#startRun();
  }

  #startRun(): void {
    this.#block.clear();
    this.#runStart = this.#runEnd = this.#window.position;
    this.#runRevision = this.#window.revision;
  }

  #allowsBlocks(format: LineFormat): boolean {
    return !format.copyLines && this.#charset(format) === UTF8;
  }

  #charset(format: LineFormat): Charset {
    return this.#marked ?? format.charset ?? UTF8;
  }

  #place(offsetInLine: number): { line: number; offset: number } {
    return { line: this.#linesRead + 1, offset: this.#window.position + offsetInLine };
  }
}
