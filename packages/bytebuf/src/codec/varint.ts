/** The most bytes that a varint takes. */
export const MAX_VARINT_SIZE = 10;
/** From {@link scanVarint}: the bytes so far are a valid start, and more are needed. */
export const VARINT_INCOMPLETE = 0;
/** From {@link scanVarint}: the value has more than 64 bits. */
export const VARINT_OVERFLOW = -1;

/** How many bytes the varint at `start` takes, or `VARINT_INCOMPLETE` or `VARINT_OVERFLOW`. */
export function scanVarint(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) {
    const size = at - start + 1;
    if (size === MAX_VARINT_SIZE) return bytes[at]! > 1 ? VARINT_OVERFLOW : size;
    if (bytes[at]! < 0x80) return size;
  }
  return VARINT_INCOMPLETE;
}

/** The value of a scanned varint. It is exact unless it is above `Number.MAX_SAFE_INTEGER`. */
export function decodeVarint(bytes: Uint8Array, start: number, size: number): number {
  let value = 0;
  for (let at = start + size - 1; at >= start; at--) value = value * 0x80 + (bytes[at]! & 0x7f);
  return value;
}

/** The value of a scanned zigzag varint. It is exact if it is a safe integer. */
export function decodeZigzag(bytes: Uint8Array, start: number, size: number): number {
  // The sign bit is left out of the sum, which would otherwise need 54 bits.
  const first = bytes[start]!;
  const half = decodeVarint(bytes, start + 1, size - 1) * 0x40 + ((first & 0x7f) >> 1);
  return first & 1 ? -half - 1 : half;
}

/** The exact value of a scanned varint. */
export function decodeBigVarint(bytes: Uint8Array, start: number, size: number): bigint {
  if (size <= 7) return BigInt(decodeVarint(bytes, start, size));
  const high = BigInt(decodeVarint(bytes, start + 7, size - 7));
  return (high << 49n) | BigInt(decodeVarint(bytes, start, 7));
}

/** How many bytes a safe integer of 0 or more takes as a varint. */
export function varintSize(value: number): number {
  if (value <= 0xffff_ffff) return (((31 - Math.clz32(value | 1)) / 7) | 0) + 1;
  let size = 5;
  for (let limit = 2 ** 35; value >= limit; limit *= 0x80) size++;
  return size;
}

/** Stores an integer of at most 31 bits as a varint, and says where that ends. */
export function storeSmallVarint(bytes: Uint8Array, at: number, value: number): number {
  for (; value >= 0x80; value >>= 7) bytes[at++] = value | 0x80;
  bytes[at] = value;
  return at + 1;
}

/** Stores a safe integer of 0 or more as a varint. */
export function storeVarint(bytes: Uint8Array, at: number, value: number): void {
  for (; value > 0x7fff_ffff; value = Math.floor(value / 0x80)) bytes[at++] = value | 0x80;
  storeSmallVarint(bytes, at, value);
}
