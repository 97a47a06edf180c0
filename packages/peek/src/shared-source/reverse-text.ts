import { overLimit, type Turn } from '@x/core/internal';
import { findPrefix } from '../prefixes.ts';
import type { LineFormat } from '../text/line-format.ts';
import type { Store } from '../store/store.ts';
import { isSelfSynchronizing, partialHead } from '../text/boundaries.ts';
import { Decoding } from '../text/decoding.ts';
import { findMark, sourceMarks } from '../text/marks.ts';
import { TEXT_SAMPLE_BYTES } from '../text/text-type.ts';
import type { ReverseLines } from './reverse-lines.ts';
import type { ReverseWindow } from './reverse-window.ts';

/** Enough bytes to hold the rest of a character, and the unit after it. */
const CHARACTER_SPAN = 4;
/** So many NULs in a row are no text, but a hole, as in a sparse file or a log that was truncated. */
const HOLE = /* @__PURE__ */ new Uint8Array(8);

/** The steps that read a reverse window as strings, in one format. */
export class ReverseText {
  readonly decoding: Decoding;
  readonly #window: ReverseWindow;
  /** The offset of the first character to give: past the BOM, and past one that the limit cuts. */
  readonly #first: number;
  /** The start of the store, and the offset of its first NUL, or -1. */
  readonly #head: Uint8Array;
  readonly #firstNul: number;

  /** Reads the start of the store too, to learn its encoding. */
  static async open(
    store: Store,
    window: ReverseWindow,
    format: LineFormat,
    turn: Turn,
  ): Promise<ReverseText> {
    const floor = await window.open(turn);
    const head = await store.read(0, Math.min(TEXT_SAMPLE_BYTES, window.position), turn);
    const decoding = new Decoding(findMark(head, sourceMarks(format)), format);
    const { charset } = decoding;
    const start = decoding.mark?.size ?? 0;
    let first = Math.max(floor, start);
    if (floor > start && isSelfSynchronizing(charset)) {
      const end = Math.min(floor + CHARACTER_SPAN, window.position);
      first += partialHead(charset, await store.read(floor, end, turn), floor);
    }
    return new ReverseText(window, decoding, first, head);
  }

  private constructor(window: ReverseWindow, decoding: Decoding, first: number, head: Uint8Array) {
    this.#window = window;
    this.decoding = decoding;
    this.#first = first;
    this.#head = head;
    this.#firstNul = head.indexOf(0);
    // A hole says nothing about the text after it, and is refused only once it is reached.
    if (findPrefix(head.subarray(this.#firstNul), [HOLE], true) !== 0) this.#refuseUtf16();
  }

  takeLine(lines: ReverseLines): string | null | undefined {
    const { lineEnds } = this.decoding;
    return lines.take(lineEnds, this.#first, this.decoding.format, (line, offset) =>
      this.#decode(offset, line.length),
    );
  }

  /** Consumes the whole characters in the window. */
  takeText(): string | null | undefined {
    const window = this.#window;
    const { offset, position } = window;
    const { charset } = this.decoding;
    const { maxLineLength } = this.decoding.format;
    if (position <= this.#first) return null;
    const from =
      offset <= this.#first ? this.#first : offset + partialHead(charset, window.view(), offset);
    if (from < position) {
      const text = this.#decode(from);
      window.length = from - offset;
      return text || this.takeText();
    }
    if (window.length <= maxLineLength || isSelfSynchronizing(charset)) return undefined;
    throw overLimit(`The line ending at offset ${position}`, maxLineLength, 'maxLineLength');
  }

  /** The text of the window from `offset` on, or of the line of `length` bytes with which it ends. */
  #decode(offset: number, length = this.#window.position - offset): string {
    if (offset <= this.#firstNul) this.#refuseUtf16();
    const bytes = this.#window.view(offset);
    return this.decoding.decode(bytes, 0, length, { offset }, bytes.length - length);
  }

  #refuseUtf16(): void {
    this.decoding.refuseUtf16(this.#head, { line: 1, offset: 0 });
  }
}
