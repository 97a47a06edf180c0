import { decodeRune, RUNE_INCOMPLETE, runeCodePoint, runeSize } from '@x/bytebuf/internal';
import { overLimit } from '@x/core/internal';
import type { LastRead } from '../window/last-read.ts';
import type { Step } from '../window/step-runner.ts';
import type { StreamWindow } from '../window/stream-window.ts';

/** The rune `offset` bytes ahead, or `RUNE_INCOMPLETE` if the bytes at hand do not decide it. */
function runeAt(window: StreamWindow, offset: number): number {
  for (let size = offset + 1; window.fill(size); size = window.readableBytes + 1) {
    const rune = decodeRune(window.data, window.pos + offset, window.end, false);
    if (rune !== RUNE_INCOMPLETE) return rune;
  }
  return RUNE_INCOMPLETE;
}

export function takeCodePoint(window: StreamWindow, last: LastRead): number | null | undefined {
  let rune = runeAt(window, 0);
  if (rune === RUNE_INCOMPLETE) {
    if (!window.atEnd()) return undefined;
    if (window.readableBytes === 0) return null;
    rune = decodeRune(window.data, window.pos, window.end, true);
  }
  last.consume(runeSize(rune));
  return runeCodePoint(rune);
}

/** The step that peeks at `count` code points. Each run goes on from where the last one got. */
export function codePointPeek(window: StreamWindow, count: number, limit: number): Step<number[]> {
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
