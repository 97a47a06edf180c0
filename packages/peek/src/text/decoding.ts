import { indexOfBytes } from '@x/bytebuf/internal';
import { DecodeError } from '@x/core';
import { type Charset, UTF8 } from '../charsets/charset.ts';
import { ASCII_LINE_ENDS, CR, LF, type LineEnds, onlyEnding } from '../charsets/line-ends.ts';
import type { LineFormat } from './line-format.ts';
import type { Mark } from './marks.ts';

/** Where in the source some bytes lie. Only a reader that goes forwards by lines knows the line. */
interface Place {
  readonly offset: number;
  readonly line?: number;
}

/** Why text that seems right may be refused. */
const HINTS: Readonly<Record<string, string>> = {
  big5: ", or has a Hong Kong or user-defined character that this runtime's decoder lacks",
  'iso-2022-jp': ', or does not shift back to ASCII before a line end',
};

/** How a text is decoded: as its mark says, or else as the caller does, or else as UTF-8. */
export class Decoding {
  readonly mark: Mark | null;
  readonly format: LineFormat;
  readonly charset: Charset;
  readonly lineEnds: LineEnds;

  constructor(mark: Mark | null, format: LineFormat) {
    this.mark = mark;
    this.format = format;
    this.charset = mark?.charset() ?? format.charset ?? UTF8;
    this.lineEnds = onlyEnding(this.charset.lineEnds, format.ending);
  }

  /** Decodes whole characters, which a line end of `endSize` bytes follows. */
  decode(data: Uint8Array, start: number, end: number, place: Place, endSize = 0): string {
    const { charset } = this;
    const text = charset.decode(data, start, end);
    // Invalid bytes leave U+FFFD behind, so most text need not be searched.
    if (text.includes('\ufffd') || charset.findBadLineEnd) {
      const at = this.findInvalid(data.subarray(start, end + endSize), end - start);
      if (at >= 0) throw this.#invalid(data[start + at]!, { ...place, offset: place.offset + at });
    }
    // A mark that could not be skipped has become a character.
    return place.offset === 0 && this.mark?.size === 0 ? text.replace(/^\ufeff/, '') : text;
  }

  /** Where `decode` would fail, or -1. `bytes` are `length` bytes of text, and perhaps a line end. */
  findInvalid(bytes: Uint8Array, length: number = bytes.length): number {
    if (this.format.replaceInvalid) return -1;
    const lineEnd = this.charset.findBadLineEnd?.(bytes) ?? -1;
    const at = this.charset.findInvalid(bytes.subarray(0, lineEnd < 0 ? length : lineEnd));
    return at < 0 ? lineEnd : at;
  }

  /**
   * Throws if text that is only assumed to be UTF-8 shows UTF-16: by a NUL in its first line, or at
   * the start of its second, where UTF-16LE has that of the first line's end.
   */
  refuseUtf16(bytes: Uint8Array, { line, offset }: Required<Place>): void {
    if (this.mark || this.format.charset || !this.format.bom) return;
    const nul = indexOfBytes(bytes, 0, 0, bytes.length);
    if (nul < 0 || nul > (line === 1 ? secondLineStart(bytes) : 0)) return;
    const [likely, other] = line > 1 || nul % 2 === 1 ? ['le', 'be'] : ['be', 'le'];
    const where = { line, offset: offset + nul };
    const found = `Line ${line} has a NUL at offset ${where.offset}, as UTF-16 without a BOM does`;
    const remedy = `set encoding to 'utf-16${likely}' or 'utf-16${other}', or to 'utf-8' to keep the NULs`;
    throw new DecodeError(`${found}; ${remedy}`, where);
  }

  /** `byte` starts a sequence that the charset does not have. */
  #invalid(byte: number, where: Place): DecodeError {
    const { name } = this.charset;
    const subject = where.line === undefined ? 'The text' : `Line ${where.line}`;
    const found = `byte 0x${byte.toString(16).padStart(2, '0')} at offset ${where.offset}`;
    const encoding = this.mark ? '' : "encoding to that of the text (such as 'windows-1252'), or ";
    const remedy = `set ${encoding}replaceInvalid to read such bytes as U+FFFD`;
    const fault = `is not valid ${name}${HINTS[name] ?? ''}`;
    return new DecodeError(`${subject} ${fault} (${found}); ${remedy}`, where);
  }
}

function secondLineStart(bytes: Uint8Array): number {
  const end = ASCII_LINE_ENDS.find(bytes, 0, bytes.length);
  return end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
}
