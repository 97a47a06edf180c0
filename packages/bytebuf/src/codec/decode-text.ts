import { native } from './native.ts';
import { viewRange } from './ranges.ts';

/** Up to here plain JavaScript is cheaper than a native call. */
const SHORT_TEXT = 16;
/** How many arguments one call can safely be given. */
const MAX_ARGUMENTS = 4096;

const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

function decodeShort(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  let at = start;
  for (; at + 4 <= end; at += 4) {
    text += String.fromCharCode(bytes[at]!, bytes[at + 1]!, bytes[at + 2]!, bytes[at + 3]!);
  }
  for (; at < end; at++) text += String.fromCharCode(bytes[at]!);
  return text;
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  let bits = 0;
  for (let at = start; at < end; at++) bits |= bytes[at]!;
  return bits < 0x80;
}

/** A range as UTF-8. Invalid bytes give U+FFFD as in `TextDecoder`, and a BOM is kept. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT && isAscii(bytes, start, end)) {
    return decodeShort(bytes, start, end);
  }
  if (native) return native.utf8Slice.call(bytes, start, end);
  return decoder.decode(viewRange(bytes, start, end));
}

/** A range as ISO 8859-1: each byte is the code point of its value. */
export function decodeLatin1(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) return decodeShort(bytes, start, end);
  if (native) return native.latin1Slice.call(bytes, start, end);
  // TextDecoder's "latin1" is windows-1252.
  let text = '';
  for (let at = start; at < end; at += MAX_ARGUMENTS) {
    text += String.fromCharCode(...viewRange(bytes, at, Math.min(end, at + MAX_ARGUMENTS)));
  }
  return text;
}
