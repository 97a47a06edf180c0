import type { LengthPrefix, LengthPrefixOptions } from '@x/bytebuf';
import {
  loadPrefix,
  type PrefixFormat,
  prefixFormat,
  scanVarint,
  VARINT_INCOMPLETE,
  VARINT_OVERFLOW,
} from '@x/bytebuf/internal';
import { type Bytes, DecodeError } from '@x/core';
import { checkLimit, detachedError, overLimit, unexpectedEnd } from '@x/core/internal';
import { DEFAULT_LIMIT } from '../default-limit.ts';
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
  const prefix = prefixFormat(options, base?.prefix);
  const { maxFrameLength = base?.maxFrameLength ?? DEFAULT_LIMIT } = options;
  return { prefix, maxFrameLength: checkLimit('maxFrameLength', maxFrameLength) };
}

/** The size of the length that comes next, or `undefined` if it is not all there. */
function measurePrefix(window: StreamWindow, { size }: PrefixFormat): number | undefined {
  if (size > 0) return window.fill(size) ? size : undefined;
  do {
    const varintSize = scanVarint(window.data, window.pos, window.end);
    // The typed read has the error for it.
    if (varintSize === VARINT_OVERFLOW) window.readVarUint();
    if (varintSize !== VARINT_INCOMPLETE) return varintSize;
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
  const size = prefix.size || scanVarint(data, pos, end);
  const length = size > 0 && pos + size <= end ? loadPrefix(prefix, data, pos, size) : -1;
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
  if (window.end > window.data.length) throw detachedError('A chunk');
  const length = loadPrefix(prefix, window.data, window.pos, size);
  if (length < 0 || length > format.maxFrameLength) throw badLength(window, length, format);
  return hasExactly(window, size + length, 'The frame') ? takeFrame(window, format) : undefined;
}
