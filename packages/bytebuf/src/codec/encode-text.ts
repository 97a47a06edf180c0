import type { TextEncoding } from './decode-text.ts';
import { native } from './native.ts';
import { viewRange } from '../memory/ranges.ts';

/** Up to this many characters plain JavaScript is cheaper than a native call. */
export const SHORT_TEXT = 24;

const encoder = /* @__PURE__ */ new TextEncoder();

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

function utf8Length(text: string): number {
  if (native && text.length > SHORT_TEXT) return native.byteLength(text);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const codePoint = text.codePointAt(i)!;
    length += codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x1_0000 ? 3 : 4;
    if (codePoint > 0xffff) i++;
  }
  return length;
}

function latin1Length(text: string): number {
  const index = text.search(/[\u0100-\uffff]/);
  if (index < 0) return text.length;
  const name = text.codePointAt(index)!.toString(16).toUpperCase().padStart(4, '0');
  throw new RangeError(`text has U+${name} at index ${index}, which latin1 cannot hold`);
}

/** How many bytes `text` takes. `RangeError` if the encoding cannot hold it. */
export function encodedLength(text: string, encoding: TextEncoding): number {
  return encoding === 'latin1' ? latin1Length(text) : utf8Length(text);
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
 * Stores `text`, for which `room` bytes are enough, and returns how many it took. In UTF-8 a lone
 * surrogate becomes U+FFFD.
 */
export function storeText(
  bytes: Uint8Array,
  at: number,
  room: number,
  text: string,
  encoding: TextEncoding,
): number {
  const latin1 = encoding === 'latin1';
  if (text.length <= SHORT_TEXT || (latin1 && !native)) {
    if (storeCharCodes(bytes, at, text) || latin1) return text.length;
  }
  if (!native) return encoder.encodeInto(text, viewRange(bytes, at, at + room)).written;
  return (latin1 ? native.latin1Write : native.utf8Write).call(bytes, text, at, room);
}
