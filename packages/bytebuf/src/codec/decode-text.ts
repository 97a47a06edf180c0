import { native } from './native.ts';
import { viewRange } from '../memory/ranges.ts';
import { decodeShortAscii } from './short-text.ts';

/** How many arguments one call can safely be given. */
const MAX_ARGUMENTS = 4096;

const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

function decodeAnyUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (native) return native.utf8Slice.call(bytes, start, end);
  return decoder.decode(viewRange(bytes, start, end));
}

/** The text of `length` code units, each of which `unitAt` gives. */
export function textOfUnits(length: number, unitAt: (index: number) => number): string {
  let text = '';
  for (let at = 0; at < length;) {
    const units = [];
    while (at < length && units.length < MAX_ARGUMENTS) units.push(unitAt(at++));
    text += String.fromCharCode(...units);
  }
  return text;
}

function decodeAnyLatin1(bytes: Uint8Array, start: number, end: number): string {
  if (native) return native.latin1Slice.call(bytes, start, end);
  // TextDecoder's "latin1" is windows-1252.
  return textOfUnits(end - start, (at) => bytes[start + at]!);
}

/** A range as UTF-8. Invalid bytes give U+FFFD as in `TextDecoder`, and a BOM is kept. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  return decodeShortAscii(bytes, start, end) ?? decodeAnyUtf8(bytes, start, end);
}

/** A range as ISO 8859-1: each byte is the code point of its value. */
export function decodeLatin1(bytes: Uint8Array, start: number, end: number): string {
  return decodeShortAscii(bytes, start, end) ?? decodeAnyLatin1(bytes, start, end);
}

/** A range in either encoding. */
export function decodeText(
  bytes: Uint8Array,
  start: number,
  end: number,
  encoding: 'utf8' | 'latin1' = 'utf8',
): string {
  return encoding === 'utf8' ? decodeUtf8(bytes, start, end) : decodeLatin1(bytes, start, end);
}
