import type { Charset } from './charset.ts';
import { ASCII_LINE_ENDS } from './line-ends.ts';
import { DISCARD, scannedCharset, type UnitSink } from './scanned-charset.ts';

const PLUS = 0x2b;
const HYPHEN = 0x2d;

/** The value of a base64 digit, or -1. */
function digitOf(byte: number): number {
  if (byte >= 0x41 && byte <= 0x5a) return byte - 0x41;
  if (byte >= 0x61 && byte <= 0x7a) return byte - 0x61 + 26;
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30 + 52;
  if (byte === PLUS) return 62;
  return byte === 0x2f ? 63 : -1;
}

/** Adds the code units in a run of base64 digits. False unless they are whole characters. */
function decodeRun(data: Uint8Array, start: number, end: number, units: UnitSink): boolean {
  let bits = 0;
  let bitCount = 0;
  let inPair = false;
  for (let at = start; at < end; at++) {
    bits = (bits << 6) | digitOf(data[at]!);
    bitCount += 6;
    if (bitCount < 16) continue;
    bitCount -= 16;
    const unit = bits >> bitCount;
    bits &= (1 << bitCount) - 1;
    if (inPair !== ((unit & 0xfc00) === 0xdc00)) return false;
    inPair = (unit & 0xfc00) === 0xd800;
    units.add(unit);
  }
  return end > start && !inPair && bitCount < 6 && bits === 0;
}

function scan(data: Uint8Array, at: number, end: number, units: UnitSink): number {
  const byte = data[at]!;
  if (byte >= 0x80) return -1;
  if (byte !== PLUS) {
    units.add(byte);
    return 1;
  }
  let stop = at + 1;
  while (stop < end && digitOf(data[stop]!) >= 0) stop++;
  const closed = stop < end && data[stop] === HYPHEN;
  const size = stop - at + Number(closed);
  if (closed && size === 2) units.add(PLUS);
  else if (decodeRun(data, at + 1, stop, DISCARD)) decodeRun(data, at + 1, stop, units);
  else return -size;
  return size;
}

/** UTF-7, which `TextDecoder` lacks. Its BOM may share its bytes with the next character. */
export const UTF7: Charset = /* @__PURE__ */ scannedCharset('utf-7', ASCII_LINE_ENDS, scan);
