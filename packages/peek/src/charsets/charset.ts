import { decodeCodePoint, decodeText } from '@x/bytebuf/internal';
import { ASCII_LINE_ENDS, type LineEnds } from './line-ends.ts';

/** An encoding of text. */
export interface Charset {
  /** As `TextDecoder` spells it. */
  readonly name: string;
  readonly lineEnds: LineEnds;
  /** A range as text, with U+FFFD for invalid bytes. A BOM is kept. */
  decode(data: Uint8Array, start: number, end: number): string;
  /** Where in `bytes` the first invalid sequence starts, or -1. */
  findInvalid(bytes: Uint8Array): number;
  /** In an encoding with states: the first line end that the next line would depend on, or -1. */
  readonly findBadLineEnd?: ((bytes: Uint8Array) => number) | undefined;
}

export const UTF8: Charset = {
  name: 'utf-8',
  lineEnds: ASCII_LINE_ENDS,
  decode: decodeText,
  findInvalid(bytes) {
    for (let at = 0; at < bytes.length;) {
      const { size, status } = decodeCodePoint(bytes, at, bytes.length);
      if (status !== 'valid') return at;
      at += size;
    }
    return -1;
  },
};
