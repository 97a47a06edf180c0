import type { Needle } from '@x/bytebuf';
import { decodeText, indexOfBytes, needleBytes } from '@x/bytebuf/internal';
import type { Bytes } from '@x/core';
import { overLimit } from '@x/core/internal';
import { findPrefix } from '../prefixes.ts';
import { unexpectedEnd } from '../unexpected-end.ts';
import type { LastRead } from '../window/last-read.ts';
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

export function takeByte(window: StreamWindow, last: LastRead): number | null | undefined {
  if (!window.fill(1)) return window.atEnd() ? null : undefined;
  last.consume(1);
  return window.data[window.pos - 1];
}

/** The bytes that a `delimiter` argument stands for. */
export function delimiterBytes(delimiter: Needle): Uint8Array {
  const bytes = needleBytes('delimiter', delimiter);
  if (bytes.length === 0) throw new RangeError('delimiter must not be empty');
  return bytes;
}

export function takeUntil(
  window: StreamWindow,
  memo: ScanMemo,
  delimiter: Needle,
  limit: number,
): Bytes | null | undefined {
  const bytes = delimiterBytes(delimiter);
  const key = decodeText(bytes, 0, bytes.length, 'latin1');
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
