// A decoded rune is packed into one small integer, so that decoding allocates nothing.
const SIZE_MASK = 0b111;
const INVALID = 0b1000;
const CODE_POINT_SHIFT = 4;
const REPLACEMENT = (0xfffd << CODE_POINT_SHIFT) | INVALID;

/** What {@link decodeRune} returns when the bytes so far are a valid start and more may come. */
export const RUNE_INCOMPLETE = 0;

/**
 * Decodes the UTF-8 sequence at `offset`, which must be below `end`. Invalid bytes give U+FFFD and
 * the size that `TextDecoder` would skip. `final` says that no bytes will follow `end`.
 */
export function decodeRune(bytes: Uint8Array, offset: number, end: number, final: boolean): number {
  const lead = bytes[offset]!;
  if (lead < 0x80) return (lead << CODE_POINT_SHIFT) | 1;
  if (lead < 0xc2 || lead > 0xf4) return REPLACEMENT | 1;

  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The range of the second byte rules out overlong forms, surrogates and values past U+10FFFF.
  let lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  let codePoint = lead & (0x7f >> size);
  for (let taken = 1; taken < size; taken++) {
    if (offset + taken >= end) return final ? REPLACEMENT | taken : RUNE_INCOMPLETE;
    const byte = bytes[offset + taken]!;
    if (byte < lowest || byte > highest) return REPLACEMENT | taken;
    codePoint = (codePoint << 6) | (byte & 0x3f);
    lowest = 0x80;
    highest = 0xbf;
  }
  return (codePoint << CODE_POINT_SHIFT) | size;
}

/** The code point of a decoded rune. */
export function runeCodePoint(rune: number): number {
  return rune >> CODE_POINT_SHIFT;
}

/** How many bytes a decoded rune took. */
export function runeSize(rune: number): number {
  return rune & SIZE_MASK;
}

/** Tells a real U+FFFD from one that stands for invalid bytes. */
export function runeIsValid(rune: number): boolean {
  return (rune & INVALID) === 0;
}
