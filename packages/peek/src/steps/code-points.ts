import { decodeCodePoint, type DecodedCodePoint } from '@x/bytebuf/internal';
import { overLimit } from '@x/core/internal';
import type { LastRead } from '../window/last-read.ts';
import type { Step } from '../window/step-runner.ts';
import type { StreamWindow } from '../window/stream-window.ts';

/** The code point `offset` bytes ahead, or `undefined` if the bytes at hand do not decide it. */
function codePointAt(window: StreamWindow, offset: number): DecodedCodePoint | undefined {
  for (let size = offset + 1; window.fill(size); size = window.readableBytes + 1) {
    const decoded = decodeCodePoint(window.data, window.pos + offset, window.end);
    if (decoded.status !== 'incomplete') return decoded;
  }
  return undefined;
}

export function takeCodePoint(window: StreamWindow, last: LastRead): number | null | undefined {
  let decoded = codePointAt(window, 0);
  if (!decoded) {
    if (!window.atEnd()) return undefined;
    if (window.readableBytes === 0) return null;
    decoded = decodeCodePoint(window.data, window.pos, window.end);
  }
  last.consume(decoded.size);
  return decoded.codePoint;
}

/** The step that peeks at `count` code points. Each run goes on from where the last one got. */
export function codePointPeek(window: StreamWindow, count: number, limit: number): Step<number[]> {
  let codePoints: number[] = [];
  let offset = 0;
  let start = -1;
  return () => {
    if (start !== window.position) [codePoints, offset, start] = [[], 0, window.position];
    while (codePoints.length < count) {
      let decoded = codePointAt(window, offset);
      if (!decoded) {
        if (!window.peekAtEnd()) return undefined;
        if (offset === window.readableBytes) break;
        decoded = decodeCodePoint(window.data, window.pos + offset, window.end);
      }
      offset += decoded.size;
      if (offset > limit) throw overLimit('The look-ahead', limit, 'maxLookAhead');
      codePoints.push(decoded.codePoint);
    }
    return codePoints;
  };
}
