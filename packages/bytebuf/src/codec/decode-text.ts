import { native } from './native.ts';
import { viewRange } from '../memory/ranges.ts';
import { decodeShortAscii } from './short-text.ts';

/**
 * How text is stored. `'latin1'` is ISO 8859-1: one byte for each of U+0000 to U+00FF. To
 * `TextDecoder` and a `PeekReader`'s `encoding`, the same name means windows-1252.
 */
export type TextEncoding = 'utf8' | 'latin1';

/** How many arguments one call can safely be given. */
const MAX_ARGUMENTS = 4096;

const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

function decodeAnyUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (native) return native.utf8Slice.call(bytes, start, end);
  return decoder.decode(viewRange(bytes, start, end));
}

function decodeAnyLatin1(bytes: Uint8Array, start: number, end: number): string {
  if (native) return native.latin1Slice.call(bytes, start, end);
  // TextDecoder's "latin1" is windows-1252.
  let text = '';
  for (let at = start; at < end; at += MAX_ARGUMENTS) {
    text += String.fromCharCode(...viewRange(bytes, at, Math.min(end, at + MAX_ARGUMENTS)));
  }
  return text;
}

/** A range as UTF-8. Invalid bytes give U+FFFD as in `TextDecoder`, and a BOM is kept. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  return decodeShortAscii(bytes, start, end) ?? decodeAnyUtf8(bytes, start, end);
}

/** A range in either encoding. */
export function decodeText(
  bytes: Uint8Array,
  start: number,
  end: number,
  encoding: TextEncoding = 'utf8',
): string {
  if (encoding === 'utf8') return decodeUtf8(bytes, start, end);
  return decodeShortAscii(bytes, start, end) ?? decodeAnyLatin1(bytes, start, end);
}
