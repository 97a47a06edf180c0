import { encodeText } from '@x/core/internal';
import { findPrefix } from '../prefixes.ts';
import { type Bom, BOMS } from './bom.ts';

/** What the first bytes of a source say about its encoding. */
export interface Mark {
  readonly encoding: Bom['encoding'] | 'utf-7';
  /** The bytes to skip. None if a mark of UTF-7 shares its bytes with the next character. */
  readonly size: number;
}

const CLOSED_UTF7_MARK = '+/v8-';
const UTF7_MARKS = [CLOSED_UTF7_MARK, '+/v8', '+/v9', '+/v+', '+/v/'];

/** `null` if there is no mark, `undefined` if `head` is not `final` and more bytes could make one. */
export function findMark(head: Uint8Array, final: boolean): Mark | null | undefined {
  const prefixes = [...BOMS.map(({ bytes }) => bytes), ...UTF7_MARKS.map(encodeText)];
  const index = findPrefix(head, prefixes, final);
  if (index === undefined) return undefined;
  if (index < 0) return null;
  const bom = BOMS[index];
  if (bom) return { encoding: bom.encoding, size: bom.bytes.length };
  return { encoding: 'utf-7', size: index === BOMS.length ? CLOSED_UTF7_MARK.length : 0 };
}
