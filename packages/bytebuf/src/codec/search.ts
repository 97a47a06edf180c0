import { native } from './native.ts';
import { viewRange } from '../memory/ranges.ts';

/** Up to here a loop is cheaper than a native call. */
const SHORT_SEARCH = 32;
/** Node's search gives wrong answers past here. */
const NATIVE_REACH = 0x7fff_ffff;

/** A native search takes no end, and must not run on through the rest of a large array. */
function upTo(bytes: Uint8Array, end: number): Uint8Array {
  return end === bytes.length ? bytes : viewRange(bytes, 0, end);
}

/** Where in `bytes` the first `byte` from `start` up to `end` is, or -1. */
function indexOfByte(bytes: Uint8Array, byte: number, start: number, end: number): number {
  if (end - start <= SHORT_SEARCH) {
    for (let at = start; at < end; at++) if (bytes[at] === byte) return at;
    return -1;
  }
  if (native && end <= NATIVE_REACH) return native.indexOf.call(upTo(bytes, end), byte, start);
  return Uint8Array.prototype.indexOf.call(upTo(bytes, end), byte, start);
}

/** Where in `bytes` the first `needle` that lies wholly from `start` up to `end` begins, or -1. */
export function indexOfBytes(
  bytes: Uint8Array,
  needle: Uint8Array | number,
  start: number,
  end: number,
): number {
  if (typeof needle === 'number') return indexOfByte(bytes, needle, start, end);
  return indexOfSequence(bytes, needle, start, end);
}

function indexOfSequence(
  bytes: Uint8Array,
  needle: Uint8Array,
  start: number,
  end: number,
): number {
  const lastStart = end - needle.length;
  if (start > lastStart) return -1;
  if (needle.length === 0) return start;
  if (needle.length === 1) return indexOfByte(bytes, needle[0]!, start, end);
  if (native && end - start > SHORT_SEARCH && end <= NATIVE_REACH) {
    return native.indexOf.call(upTo(bytes, end), needle, start);
  }
  for (let at = start; at <= lastStart; at++) {
    let matched = 0;
    while (matched < needle.length && bytes[at + matched] === needle[matched]) matched++;
    if (matched === needle.length) return at;
  }
  return -1;
}
