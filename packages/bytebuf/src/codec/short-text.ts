const fromCodes = String.fromCharCode;

/** Past here a native call is cheaper. */
const LONGEST = 24;
/** An array of arguments for each length. */
const codeArrays: number[][] = [];

function decodeByArray(bytes: Uint8Array, start: number, length: number): string | undefined {
  const codes = (codeArrays[length] ??= Array.from({ length }, () => 0));
  for (let i = 0; i < length; i++) {
    if ((codes[i] = bytes[start + i]!) > 0x7f) return undefined;
  }
  return fromCodes.apply(undefined, codes);
}

/**
 * A range as text, if it is short and all ASCII.
 *
 * For a few bytes nothing beats one `fromCharCode` with each as an argument: it makes a flat string
 * at once. The range is read from both ends, with some overlap, which serves several lengths.
 */
// prettier-ignore
export function decodeShortAscii(bytes: Uint8Array, start: number, end: number): string | undefined {
  const length = end - start;
  if (length > 12) return length > LONGEST ? undefined : decodeByArray(bytes, start, length);
  if (length === 0) return '';

  const a = bytes[start]!, z = bytes[end - 1]!;
  if (length < 4) {
    const middle = bytes[start + (length >> 1)]!;
    if ((a | middle | z) > 0x7f) return undefined;
    return length === 1 ? fromCodes(a) : length === 2 ? fromCodes(a, z) : fromCodes(a, middle, z);
  }

  const b = bytes[start + 1]!, c = bytes[start + 2]!, d = bytes[start + 3]!;
  const w = bytes[end - 4]!, x = bytes[end - 3]!, y = bytes[end - 2]!;
  if ((a | b | c | d | w | x | y | z) > 0x7f) return undefined;
  if (length <= 8) {
    if (length === 4) return fromCodes(a, b, c, d);
    if (length === 5) return fromCodes(a, b, c, d, z);
    if (length === 6) return fromCodes(a, b, c, d, y, z);
    if (length === 7) return fromCodes(a, b, c, d, x, y, z);
    return fromCodes(a, b, c, d, w, x, y, z);
  }

  const e = bytes[start + 4]!, f = bytes[start + 5]!, g = bytes[start + 6]!, h = bytes[start + 7]!;
  if ((e | f | g | h) > 0x7f) return undefined;
  if (length === 9) return fromCodes(a, b, c, d, e, f, g, h, z);
  if (length === 10) return fromCodes(a, b, c, d, e, f, g, h, y, z);
  if (length === 11) return fromCodes(a, b, c, d, e, f, g, h, x, y, z);
  return fromCodes(a, b, c, d, e, f, g, h, w, x, y, z);
}
