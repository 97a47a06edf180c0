import { type Charset, charsetNamed, findFault, mayHaveFault, UTF8 } from '../charsets/charset.ts';
import { ASCII_LINE_ENDS, CR, LF } from '../charsets/line-ends.ts';
import type { LineFormat } from './line-format.ts';
import { invalidText, unmarkedUtf16 } from './text-errors.ts';
import type { Mark } from './marks.ts';
import { UTF7 } from '../charsets/utf7.ts';

/** How one source is decoded: as its mark says, or else as the caller does, or else as UTF-8. */
export class Decoding {
  readonly charset: Charset;
  /** The offset of the first character. */
  readonly start: number;
  /** `charset`, if a mark named it. */
  readonly marked: Charset | undefined;
  /** Whether nothing says that the text is UTF-8. */
  readonly #assumed: boolean;
  readonly #replaceInvalid: boolean;

  constructor(mark: Mark | null, format: LineFormat) {
    // The mark of UTF-7 is ordinary text in any other encoding.
    const trusted = mark?.encoding === 'utf-7' && format.charset ? null : mark;
    this.marked = trusted ? markedCharset(trusted) : undefined;
    this.charset = this.marked ?? format.charset ?? UTF8;
    this.start = trusted?.size ?? 0;
    this.#assumed = !trusted && !format.charset;
    this.#replaceInvalid = format.replaceInvalid;
  }

  /** Decodes whole characters that lie at `offset` in the source. Past `length` is a line end. */
  decode(bytes: Uint8Array, offset: number, length: number = bytes.length): string {
    const { charset } = this;
    const text = charset.decode(bytes, 0, length);
    const at = mayHaveFault(charset, text) ? this.findInvalid(bytes, length) : -1;
    if (at < 0) return this.withoutMark(text, offset);
    throw invalidText(charset.name, this.marked !== undefined, bytes[at]!, { offset: offset + at });
  }

  /** Where in `bytes` `decode` would fail, or -1. */
  findInvalid(bytes: Uint8Array, length: number = bytes.length): number {
    return this.#replaceInvalid ? -1 : findFault(this.charset, bytes, length);
  }

  /** Drops the mark of UTF-7 from `text`, which came from `offset`. */
  withoutMark(text: string, offset: number): string {
    return offset === 0 && this.charset === UTF7 ? text.replace(/^\ufeff/, '') : text;
  }

  /** Throws if `head`, the start of the source, is UTF-16 that would be taken for UTF-8. */
  refuseUtf16(head: Uint8Array): void {
    const nul = this.#assumed ? head.indexOf(0) : -1;
    if (nul < 0) return;
    // In UTF-16LE, the NUL of the first line's end comes right after that line.
    const lineEnd = ASCII_LINE_ENDS.find(head, 0, nul);
    const endSize = head[lineEnd] === CR && head[lineEnd + 1] === LF ? 2 : 1;
    if (nul <= lineEnd + endSize) throw unmarkedUtf16(nul % 2 === 1, { line: 1, offset: nul });
  }
}

function markedCharset({ encoding }: Mark): Charset {
  return encoding === 'utf-7' ? UTF7 : charsetNamed(encoding);
}
