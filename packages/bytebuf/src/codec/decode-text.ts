import type { TextEncoding } from '../arguments.ts';
import { native } from './native.ts';
import { viewRange } from './ranges.ts';

/** Up to here plain JavaScript is cheaper than a native call. */
const SHORT_TEXT = 16;
/** How many arguments one call can safely be given. */
const MAX_ARGUMENTS = 4096;

const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** An array of each short length. One call with all of its codes makes a flat string at once. */
const codeArrays = /* @__PURE__ */ Array.from({ length: SHORT_TEXT + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

/** A short range with each byte as a character, or `undefined` if one is above `highest`. */
function decodeShort(
  bytes: Uint8Array,
  start: number,
  end: number,
  highest: number,
): string | undefined {
  const codes = codeArrays[end - start]!;
  for (let i = 0; i < codes.length; i++) {
    const byte = bytes[start + i]!;
    if (byte > highest) return undefined;
    codes[i] = byte;
  }
  return String.fromCharCode.apply(undefined, codes);
}

/** A range as UTF-8. Invalid bytes give U+FFFD as in `TextDecoder`, and a BOM is kept. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  const ascii = end - start <= SHORT_TEXT ? decodeShort(bytes, start, end, 0x7f) : undefined;
  if (ascii !== undefined) return ascii;
  if (native) return native.utf8Slice.call(bytes, start, end);
  return decoder.decode(viewRange(bytes, start, end));
}

/** A range as ISO 8859-1: each byte is the code point of its value. */
export function decodeLatin1(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) return decodeShort(bytes, start, end, 0xff)!;
  if (native) return native.latin1Slice.call(bytes, start, end);
  // TextDecoder's "latin1" is windows-1252.
  let text = '';
  for (let at = start; at < end; at += MAX_ARGUMENTS) {
    text += String.fromCharCode(...viewRange(bytes, at, Math.min(end, at + MAX_ARGUMENTS)));
  }
  return text;
}

/** A range in either encoding. */
export function decodeText(
  bytes: Uint8Array,
  start: number,
  end: number,
  encoding: TextEncoding,
): string {
  return encoding === 'latin1' ? decodeLatin1(bytes, start, end) : decodeUtf8(bytes, start, end);
}
