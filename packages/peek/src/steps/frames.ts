import type { LengthPrefix, LengthPrefixOptions } from '@x/bytebuf';
import { PrefixFormat } from '@x/bytebuf/internal';
import { type Bytes, DecodeError } from '@x/core';
import { checkBytes, checkLimit, overLimit } from '@x/core/internal';
import { DEFAULT_LIMIT } from '../default-limit.ts';
import { unexpectedEnd } from '../unexpected-end.ts';
import { hasExactly } from './bytes.ts';
import type { StreamWindow } from '../window/stream-window.ts';

/** How a frame's length is stored: big-endian unless the name ends in LE. */
export type FramePrefix = LengthPrefix;

/** How frames are laid out. */
export interface FrameOptions extends LengthPrefixOptions {
  /** The most bytes in a payload. Default 64 MiB. */
  maxFrameLength?: number | undefined;
}

/** `FrameOptions`, checked and complete. */
export interface FrameFormat {
  readonly prefix: PrefixFormat;
  readonly maxFrameLength: number;
}

/** `options` on top of `base`, or of the defaults. */
export function frameFormat(options: FrameOptions | undefined, base?: FrameFormat): FrameFormat {
  if (options === undefined) return base ?? frameFormat({});
  const prefix = PrefixFormat.from(options, base?.prefix);
  const { maxFrameLength = base?.maxFrameLength ?? DEFAULT_LIMIT } = options;
  return { prefix, maxFrameLength: checkLimit('maxFrameLength', maxFrameLength) };
}

/** The size of the length that comes next, or `undefined` if it is not all there. */
function measurePrefix(window: StreamWindow, prefix: PrefixFormat): number | undefined {
  if (prefix.size > 0) return window.fill(prefix.size) ? prefix.size : undefined;
  do {
    const varintSize = prefix.measure(window.data, window.pos, window.end);
    // The typed read has the error for it.
    if (varintSize < 0) window.readVarUint();
    if (varintSize > 0) return varintSize;
  } while (window.fill(window.readableBytes + 1));
  return undefined;
}

function missingPrefix(window: StreamWindow, { size }: PrefixFormat): null | undefined {
  if (!window.atEnd()) return undefined;
  const held = window.readableBytes;
  if (held === 0) return null;
  throw unexpectedEnd("The frame's length", size || held + 1, held);
}

function badLength({ position }: StreamWindow, length: number, format: FrameFormat): Error {
  const frame = `The frame at offset ${position}`;
  if (length >= 0) {
    return overLimit(`${frame}, of ${length} bytes,`, format.maxFrameLength, 'maxFrameLength');
  }
  const message = `${frame} is shorter than its own length field; check lengthIncludesPrefix`;
  return new DecodeError(message, { offset: position });
}

/** The step that gives the next frame's payload. */
export function takeFrame(window: StreamWindow, format: FrameFormat): Bytes | null | undefined {
  const { prefix } = format;
  const { data, pos, end } = window;
  const size = prefix.measure(data, pos, end);
  const length = size > 0 ? prefix.load(data, pos, size) : -1;
  if (length >= 0 && length <= format.maxFrameLength && pos + size + length <= end) {
    window.pos += size;
    return window.consume(length);
  }
  return gatherFrame(window, format);
}

/** `takeFrame` for one that is not all in the window. Apart, so that the rest can be inlined. */
function gatherFrame(window: StreamWindow, format: FrameFormat): Bytes | null | undefined {
  const { prefix } = format;
  const size = measurePrefix(window, prefix);
  if (size === undefined) return missingPrefix(window, prefix);
  checkBytes('A chunk', window.data, window.end);
  const length = prefix.load(window.data, window.pos, size);
  if (length < 0 || length > format.maxFrameLength) throw badLength(window, length, format);
  return hasExactly(window, size + length, 'The frame') ? takeFrame(window, format) : undefined;
}
