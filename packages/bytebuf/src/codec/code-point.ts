const REPLACEMENT = 0xfffd;

/** What {@link decodeCodePoint} found. */
export interface DecodedCodePoint {
  /** U+FFFD unless the bytes are valid. */
  readonly codePoint: number;
  /** How many bytes it stands for. For invalid ones, as many as `TextDecoder` would skip. */
  readonly size: number;
  /** `'incomplete'` if the bytes are a valid start that more bytes could complete. */
  readonly status: 'valid' | 'invalid' | 'incomplete';
}

/** Decodes the UTF-8 sequence at `offset`, which must be below `end`. */
export function decodeCodePoint(bytes: Uint8Array, offset: number, end: number): DecodedCodePoint {
  const lead = bytes[offset]!;
  const length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let status: DecodedCodePoint['status'] =
    lead < 0x80 || (lead >= 0xc2 && lead <= 0xf4) ? 'valid' : 'invalid';
  // The range of the second byte rules out overlong forms, surrogates and values past U+10FFFF.
  let lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  let codePoint = length === 1 ? lead : lead & (0x7f >> length);
  let size = 1;
  while (size < length && status === 'valid') {
    const byte = offset + size < end ? bytes[offset + size]! : -1;
    if (byte < lowest || byte > highest) status = byte < 0 ? 'incomplete' : 'invalid';
    else size++;
    codePoint = (codePoint << 6) | (byte & 0x3f);
    lowest = 0x80;
    highest = 0xbf;
  }
  // Made in one place, so that V8 need not allocate it once this is inlined.
  return { codePoint: status === 'valid' ? codePoint : REPLACEMENT, size, status };
}
