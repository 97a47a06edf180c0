import type { LengthPrefix } from '@x/bytebuf';
import { decodeVarint, scanVarint, VARINT_INCOMPLETE, VARINT_OVERFLOW } from '@x/bytebuf/internal';
import { type Bytes, DecodeError } from '@x/core';
import {
  checkFlag,
  checkLimit,
  checkOptions,
  overLimit,
  unexpectedEnd,
  wrongType,
} from '@x/core/internal';
import { DEFAULT_LIMIT } from '../default-limit.ts';
import { hasExactly } from './bytes.ts';
import type { StreamWindow } from '../window/stream-window.ts';

/** How a frame's length is stored: big-endian unless the name ends in LE. */
export type FramePrefix = LengthPrefix | 'uint64' | 'uint64LE';

/** How frames are laid out. */
export interface FrameOptions {
  /** How the length is stored. Default `'uint32'`. */
  lengthPrefix?: FramePrefix | undefined;
  /** Whether the length counts its own bytes too. Default `false`. */
  lengthIncludesPrefix?: boolean | undefined;
  /** The most bytes in a payload. Default 64 MiB. */
  maxFrameLength?: number | undefined;
}

/** `FrameOptions`, checked and complete. */
export interface FrameFormat {
  readonly codec: PrefixCodec;
  readonly lengthIncludesPrefix: boolean;
  readonly maxFrameLength: number;
}

interface PrefixCodec {
  /** 0 for a varint. */
  readonly size: number;
  /** May consume the length, or leave it. */
  read(window: StreamWindow, size: number): number;
}

const CODECS: Readonly<Record<FramePrefix, PrefixCodec>> = {
  uint8: { size: 1, read: (window) => window.readUint8() },
  uint16: { size: 2, read: (window) => window.readUint16() },
  uint16LE: { size: 2, read: (window) => window.readUint16LE() },
  uint24: { size: 3, read: (window) => window.readUint24() },
  uint24LE: { size: 3, read: (window) => window.readUint24LE() },
  uint32: { size: 4, read: (window) => window.readUint32() },
  uint32LE: { size: 4, read: (window) => window.readUint32LE() },
  // A length that a number cannot hold exactly is past any limit, and so need not be exact.
  uint64: { size: 8, read: (window) => window.readUint32() * 2 ** 32 + window.readUint32() },
  uint64LE: { size: 8, read: (window) => window.readUint32LE() + window.readUint32LE() * 2 ** 32 },
  varint: { size: 0, read: readVarintLength },
};

/** `options` on top of `base`, or of the defaults. */
export function frameFormat(options: FrameOptions | undefined, base?: FrameFormat): FrameFormat {
  if (options === undefined) return base ?? frameFormat({});
  checkOptions(options);
  const {
    lengthPrefix,
    lengthIncludesPrefix = base?.lengthIncludesPrefix ?? false,
    maxFrameLength = base?.maxFrameLength ?? DEFAULT_LIMIT,
  } = options;
  const codec = lengthPrefix === undefined ? (base?.codec ?? CODECS.uint32) : CODECS[lengthPrefix];
  if (codec?.read === undefined) {
    throw wrongType('lengthPrefix', `one of ${Object.keys(CODECS).join(', ')}`, lengthPrefix);
  }
  return {
    codec,
    lengthIncludesPrefix: checkFlag('lengthIncludesPrefix', lengthIncludesPrefix),
    maxFrameLength: checkLimit('maxFrameLength', maxFrameLength),
  };
}

function readVarintLength(window: StreamWindow, size: number): number {
  // The typed read has the error for it.
  if (size === VARINT_OVERFLOW) return window.readVarUint();
  return decodeVarint(window.data, window.pos, size);
}

/** The size of the length that comes next, or `undefined` if it is not all there. */
function measurePrefix(window: StreamWindow, { size }: PrefixCodec): number | undefined {
  if (size > 0) return window.fill(size) ? size : undefined;
  do {
    const varintSize = scanVarint(window.data, window.pos, window.end);
    if (varintSize !== VARINT_INCOMPLETE) return varintSize;
  } while (window.fill(window.readableBytes + 1));
  return undefined;
}

function missingPrefix(window: StreamWindow, { size }: PrefixCodec): null | undefined {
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
  const { codec } = format;
  const prefixSize = measurePrefix(window, codec);
  if (prefixSize === undefined) return missingPrefix(window, codec);
  const start = window.pos;
  let length = codec.read(window, prefixSize);
  window.pos = start;
  if (format.lengthIncludesPrefix) length -= prefixSize;
  if (length < 0 || length > format.maxFrameLength) throw badLength(window, length, format);
  if (!hasExactly(window, prefixSize + length, 'The frame')) return undefined;
  window.pos += prefixSize;
  return window.consume(length);
}
