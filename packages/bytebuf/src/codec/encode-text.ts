import { native } from './native.ts';
import { viewRange } from '../memory/ranges.ts';

/** Up to this many characters plain JavaScript is cheaper than a native call. */
export const SHORT_TEXT = 24;

const encoder = /* @__PURE__ */ new TextEncoder();

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function utf8Length(text: string): number {
  if (native && text.length > SHORT_TEXT) return native.byteLength(text);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const codePoint = text.codePointAt(i)!;
    length += codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x1_0000 ? 3 : 4;
    if (codePoint > 0xffff) i++;
  }
  return length;
}

/** Stores each character as a byte, and says whether that is also their UTF-8. */
function storeCharCodes(bytes: Uint8Array, at: number, text: string): boolean {
  let bits = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    bytes[at + i] = code;
    bits |= code;
  }
  return bits < 0x80;
}

/**
 * Stores `text`, for which `room` bytes are enough, and returns how many it took: with `latin1` one
 * for each character, or else its UTF-8, in which a lone surrogate becomes U+FFFD.
 */
export function storeText(
  bytes: Uint8Array,
  at: number,
  room: number,
  text: string,
  latin1: boolean,
): number {
  if (text.length <= SHORT_TEXT || (latin1 && !native)) {
    if (storeCharCodes(bytes, at, text) || latin1) return text.length;
  }
  if (!native) return encoder.encodeInto(text, viewRange(bytes, at, at + room)).written;
  return (latin1 ? native.latin1Write : native.utf8Write).call(bytes, text, at, room);
}
