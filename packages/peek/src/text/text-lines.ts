import { DecodeError } from '@x/core';
import { UTF8 } from '../charsets/charset.ts';
import type { StreamWindow } from '../window/stream-window.ts';
import { Decoding } from './decoding.ts';
import { LineBlock } from './line-block.ts';
import type { LineFormat } from './line-format.ts';
import { type LineSplitter, SKIPPED } from './line-splitter.ts';
import { BOMS, type Mark, peekMark } from './marks.ts';

const SMALLEST_BLOCK = 512;
const LARGEST_BLOCK = 16_384;

/** The steps that read a window's lines as strings. A line that fails stays unconsumed. */
export class TextLines {
  readonly #window: StreamWindow;
  readonly #splitter: LineSplitter;
  readonly #block: LineBlock;
  /** The format that the block was loaded for, and is known to suit. */
  #blockFormat: LineFormat | undefined;
  #mark: Mark | null = null;
  #decoding: Decoding | undefined;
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

  /** For an owner that has passed the start of the text itself, and found `mark` there. */
  resume(mark: Mark | null): void {
    this.#inspectsStart = false;
    this.#mark = mark;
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
        const length = this.#splitter.measure(this.#decodingFor(format).lineEnds);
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
      if (format === this.#blockFormat) return true;
      const sameLines = format.ending === this.#blockFormat?.ending;
      if (sameLines && block.size <= format.maxLineLength && this.#allowsBlocks(format))
        return true;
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
      const bomSize = atStart ? this.#peekBom(format) : 0;
      if (bomSize === undefined) return undefined;
      const { lineEnds } = this.#decodingFor(format);
      const length = splitter.next(lineEnds, format, bomSize);
      if (typeof length !== 'number') return length;
      if (length === SKIPPED) this.#linesRead++;
      else if (length > bomSize || splitter.endSize > 0) return this.#take(length, bomSize, format);
      // Nothing but a BOM is an empty text.
      else this.#window.pos += bomSize;
    }
  }

  /** The size of the BOM, which is consumed only along with its line. */
  #peekBom({ bom }: LineFormat): number | undefined {
    const mark = bom ? peekMark(this.#window, BOMS) : null;
    if (mark === undefined) return undefined;
    this.#mark = mark;
    return mark?.size ?? 0;
  }

  /** Decodes and consumes the line that the splitter has just found. */
  #take(length: number, bomSize: number, format: LineFormat): string {
    const window = this.#window;
    const { data, pos } = window;
    const decoding = this.#decodingFor(format);
    const place = { line: this.#linesRead + 1, offset: window.position + bomSize };
    if (place.line <= 2 && this.#inspectsStart) decoding.refuseUtf16(window.view(length), place);
    const text = decoding.decode(data, pos + bomSize, pos + length, place, this.#splitter.endSize);
    this.#splitter.consume(decoding.lineEnds, length);
    this.#count(1);
    this.#loadBlock(format);
    return text;
  }

  #loadBlock(format: LineFormat): void {
    const run = this.#runEnd - this.#runStart;
    const size = Math.min(run, LARGEST_BLOCK, format.maxLineLength, this.#window.readableBytes);
    if (size < SMALLEST_BLOCK || this.#linesRead < 2 || !this.#allowsBlocks(format)) return;
    this.#blockFormat = format;
    if (!this.#block.load(size, this.#decodingFor(format).lineEnds)) this.#startRun();
  }

  #startRun(): void {
    this.#block.clear();
    this.#runStart = this.#runEnd = this.#window.position;
    this.#runRevision = this.#window.revision;
  }

  #allowsBlocks(format: LineFormat): boolean {
    return !format.copyLines && this.#decodingFor(format).charset === UTF8;
  }

  #decodingFor(format: LineFormat): Decoding {
    const last = this.#decoding;
    if (last?.format === format && last.mark === this.#mark) return last;
    return (this.#decoding = new Decoding(this.#mark, format));
  }
}
