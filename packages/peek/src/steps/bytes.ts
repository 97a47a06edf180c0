// A step gives its result, or `undefined` if it needs bytes that are not at hand. It then has
// consumed nothing, and can be run again.
import type { Needle } from '@x/bytebuf';
import { decodeLatin1, indexOfBytes, needleBytes } from '@x/bytebuf/internal';
import type { Bytes } from '@x/core';
import {
  decodeRune,
  overLimit,
  RUNE_INCOMPLETE,
  runeCodePoint,
  runeSize,
  unexpectedEnd,
} from '@x/core/internal';
import { findPrefix } from '../prefixes.ts';
import type { ScanMemo } from '../window/scan-memo.ts';
import type { StreamWindow } from '../window/stream-window.ts';

/** Whether `size` bytes are there. `what` is named in the error if they never will be. */
export function hasExactly(window: StreamWindow, size: number, what: string): boolean {
  if (window.fill(size)) return true;
  if (window.atEnd()) throw unexpectedEnd(what, size, window.readableBytes);
  return false;
}

export function peekBytes(window: StreamWindow, size: number): Bytes | undefined {
  if (window.fill(size)) return window.view(size);
  return window.peekAtEnd() ? window.view(window.readableBytes) : undefined;
}

/** Takes in bytes until they decide `findPrefix`. `isFinal` is asked when no more are at hand. */
export function peekPrefix(
  window: StreamWindow,
  prefixes: readonly Uint8Array[],
  isFinal: () => boolean,
): number | undefined {
  const decide = (final: boolean): number | undefined =>
    findPrefix(window.view(window.readableBytes), prefixes, final);
  for (;;) {
    const index = decide(false);
    if (index !== undefined) return index;
    if (!window.grow()) return isFinal() ? decide(true) : undefined;
  }
}

/** Unlike the other steps it consumes as it goes, and counts that in `progress`. */
export function skipBytes(
  window: StreamWindow,
  length: number,
  progress: { bytesRead: number },
): true | undefined {
  for (let left; (left = length - progress.bytesRead) > 0;) {
    if (window.fill(1)) {
      const count = Math.min(left, window.readableBytes);
      window.pos += count;
      progress.bytesRead += count;
    } else if (window.feed.gap > 0) progress.bytesRead += window.passGap(left);
    else if (!window.atEnd()) return undefined;
    else throw Object.assign(unexpectedEnd('The skip', length, progress.bytesRead), progress);
  }
  return true;
}

export function takeUntil(
  window: StreamWindow,
  memo: ScanMemo,
  delimiter: Needle,
  limit: number,
): Bytes | null | undefined {
  const bytes = needleBytes('delimiter', delimiter);
  if (bytes.length === 0) throw new RangeError('delimiter must not be empty');
  const key = decodeLatin1(bytes, 0, bytes.length);
  do {
    const at = indexOfBytes(window.data, bytes, window.pos + memo.recall(key), window.end);
    const leastSize = at < 0 ? window.readableBytes + 1 : at - window.pos + bytes.length;
    if (leastSize > limit) throw overLimit('The delimited read', limit, 'maxLookAhead');
    if (at >= 0) return window.consume(leastSize);
    memo.remember(key, Math.max(leastSize - bytes.length, 0));
  } while (window.grow());
  if (!window.atEnd()) return undefined;
  const held = window.readableBytes;
  if (held === 0) return null;
  throw unexpectedEnd('The delimited read', held + 1, held);
}

/** The rune `offset` bytes ahead, or `RUNE_INCOMPLETE` if the bytes at hand do not decide it. */
export function runeAt(window: StreamWindow, offset: number): number {
  for (let size = offset + 1; window.fill(size); size = window.readableBytes + 1) {
    const rune = decodeRune(window.data, window.pos + offset, window.end, false);
    if (rune !== RUNE_INCOMPLETE) return rune;
  }
  return RUNE_INCOMPLETE;
}

/** The step that peeks at `count` code points. Each run goes on from where the last one got. */
export function codePointPeek(
  window: StreamWindow,
  count: number,
  limit: number,
): () => number[] | undefined {
  let codePoints: number[] = [];
  let offset = 0;
  let start = -1;
  return () => {
    if (start !== window.position) [codePoints, offset, start] = [[], 0, window.position];
    while (codePoints.length < count) {
      let rune = runeAt(window, offset);
      if (rune === RUNE_INCOMPLETE) {
        if (!window.peekAtEnd()) return undefined;
        if (offset === window.readableBytes) break;
        rune = decodeRune(window.data, window.pos + offset, window.end, true);
      }
      offset += runeSize(rune);
      if (offset > limit) throw overLimit('The look-ahead', limit, 'maxLookAhead');
      codePoints.push(runeCodePoint(rune));
    }
    return codePoints;
  };
}
