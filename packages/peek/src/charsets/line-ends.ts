import { indexOfBytes } from '@x/bytebuf/internal';
import type { Bytes } from '@x/core';

export const LF = 0x0a;
export const CR = 0x0d;

/** What ends a line: LF alone, CRLF alone, or any of the usual endings. */
export type LineEnding = 'lf' | 'crlf' | 'any';

/** What ends a line, and how that is stored. */
export interface LineEnds {
  readonly ending: LineEnding;
  /** The bytes in a code unit. */
  readonly unitSize: number;
  /** The bytes of an LF. */
  readonly lf: Bytes;
  /** Whether a CR ends a line with no LF after it. */
  readonly loneCr: boolean;
  /**
   * Where the first line end from `start` begins. If there is none, where one could begin once
   * more bytes have come.
   */
  find(data: Uint8Array, start: number, end: number): number;
  /** The code unit at `at`. */
  unitAt(data: Uint8Array, at: number): number;
}

const LF_BYTE = /* @__PURE__ */ Uint8Array.of(LF);
const byteAt = (data: Uint8Array, at: number): number => data[at]!;

/** LF or CRLF. */
export const BYTE_LINE_ENDS: LineEnds = {
  ending: 'any',
  unitSize: 1,
  lf: LF_BYTE,
  loneCr: false,
  unitAt: byteAt,
  find(data, start, end) {
    const lf = indexOfBytes(data, LF, start, end);
    const at = lf < 0 ? end : lf;
    return at > start && data[at - 1] === CR ? at - 1 : at;
  },
};

/** LF, CRLF or CR, in an encoding where those bytes mean nothing else: all but UTF-16 and 32. */
export const ASCII_LINE_ENDS: LineEnds = {
  ending: 'any',
  unitSize: 1,
  lf: LF_BYTE,
  loneCr: true,
  unitAt: byteAt,
  find(data, start, end) {
    // A native search for one of the two would run on to `end` for each line that the other ends.
    let at = start;
    for (; at < end; at++) {
      const byte = data[at]!;
      if (byte <= CR && (byte === LF || byte === CR)) break;
    }
    return at;
  },
};

/** LF, CRLF or CR, in an encoding whose code units are of several bytes. */
export function wideLineEnds(
  unitSize: number,
  littleEndian: boolean,
  unitAt: LineEnds['unitAt'],
): LineEnds {
  return {
    ending: 'any',
    unitSize,
    lf: new Uint8Array(unitSize).with(littleEndian ? 0 : -1, LF),
    loneCr: true,
    unitAt,
    find(data, start, end) {
      let at = start;
      for (; at + unitSize <= end; at += unitSize) {
        const unit = unitAt(data, at);
        if (unit === LF || unit === CR) break;
      }
      return at;
    },
  };
}

export function utf16LineEnds(littleEndian: boolean): LineEnds {
  const low = littleEndian ? 0 : 1;
  return wideLineEnds(2, littleEndian, (data, at) => data[at + low]! | (data[at + 1 - low]! << 8));
}

const strictEnds = /* @__PURE__ */ new WeakMap<LineEnds, Record<'lf' | 'crlf', LineEnds>>();

/** Those of `ends` that are `ending`. The same arguments give the same object. */
export function onlyEnding(ends: LineEnds, ending: LineEnding): LineEnds {
  if (ending === 'any') return ends;
  let strict = strictEnds.get(ends);
  if (!strict) strictEnds.set(ends, (strict = strictEndsOf(ends)));
  return strict[ending];
}

function strictEndsOf(ends: LineEnds): Record<'lf' | 'crlf', LineEnds> {
  const { unitSize } = ends;
  const findLf = (data: Uint8Array, start: number, end: number): number => {
    if (unitSize === 1) return Math.min(indexOfBytes(data, LF, start, end) >>> 0, end);
    let at = start;
    while (at + unitSize <= end && ends.unitAt(data, at) !== LF) at += unitSize;
    return at;
  };
  const findCrlf = (data: Uint8Array, start: number, end: number): number => {
    for (let from = start; ;) {
      const at = findLf(data, from, end);
      if (at > start && ends.unitAt(data, at - unitSize) === CR) return at - unitSize;
      if (at + unitSize > end) return at;
      from = at + unitSize;
    }
  };
  return {
    lf: { ...ends, ending: 'lf', loneCr: false, find: findLf },
    crlf: { ...ends, ending: 'crlf', loneCr: false, find: findCrlf },
  };
}

/** The size of the line end that stops at `at`, or 0. Nothing before `start` is looked at. */
export function sizeOfEndBefore(
  ends: LineEnds,
  data: Uint8Array,
  start: number,
  at: number,
): number {
  const { ending, unitSize } = ends;
  const last = at - unitSize < start ? -1 : ends.unitAt(data, at - unitSize);
  if (last !== LF) return last === CR && ends.loneCr ? unitSize : 0;
  if (ending === 'lf') return unitSize;
  if (at - 2 * unitSize >= start && ends.unitAt(data, at - 2 * unitSize) === CR)
    return 2 * unitSize;
  return ending === 'crlf' ? 0 : unitSize;
}
