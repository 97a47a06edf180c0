import type { Charset } from '../charsets/charset.ts';
import { charsetNamed } from '../charsets/labels.ts';
import { UTF7 } from '../charsets/utf7.ts';
import { findPrefix } from '../prefixes.ts';
import { peekPrefix } from '../steps/bytes.ts';
import type { StreamWindow } from '../window/stream-window.ts';
import type { LineFormat } from './line-format.ts';

/** A byte order mark: the first bytes of a text, where they name its encoding. */
export interface Mark {
  readonly bytes: Uint8Array;
  /** The bytes to skip. None if a mark of UTF-7 shares its bytes with the next character. */
  readonly size: number;
  charset(): Charset;
}

function bom(encoding: string, ...bytes: number[]): Mark {
  const charset = (): Charset => charsetNamed(encoding);
  return { bytes: Uint8Array.from(bytes), size: bytes.length, charset };
}

function utf7Mark(text: string): Mark {
  const size = text.endsWith('-') ? text.length : 0;
  return { bytes: new TextEncoder().encode(text), size, charset: () => UTF7 };
}

/** In the order to try them, as that of UTF-32LE starts with that of UTF-16LE. */
export const BOMS: readonly Mark[] = [
  /* @__PURE__ */ bom('utf-8', 0xef, 0xbb, 0xbf),
  /* @__PURE__ */ bom('utf-32le', 0xff, 0xfe, 0, 0),
  /* @__PURE__ */ bom('utf-32be', 0, 0, 0xfe, 0xff),
  /* @__PURE__ */ bom('utf-16le', 0xff, 0xfe),
  /* @__PURE__ */ bom('utf-16be', 0xfe, 0xff),
];

/** The marks of a whole source. Those of UTF-7 are ordinary text if the caller named a charset. */
export function sourceMarks(format?: LineFormat): readonly Mark[] {
  if (format?.bom === false) return [];
  return format?.charset
    ? BOMS
    : [...BOMS, ...['+/v8-', '+/v8', '+/v9', '+/v+', '+/v/'].map(utf7Mark)];
}

const bytesOf = (mark: Mark): Uint8Array => mark.bytes;

/** The one of `marks` with which `head` starts, or `null`. */
export function findMark(head: Uint8Array, marks: readonly Mark[]): Mark | null {
  return marks[findPrefix(head, marks.map(bytesOf), true)!] ?? null;
}

/** The step that gives the one of `marks` that comes next, or `null`. It consumes nothing. */
export function peekMark(window: StreamWindow, marks: readonly Mark[]): Mark | null | undefined {
  const index = peekPrefix(window, marks.map(bytesOf), () => window.feed.gap > 0 || window.atEnd());
  return index === undefined ? undefined : (marks[index] ?? null);
}
