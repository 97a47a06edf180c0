import { checkBytes, checkInteger, wrongType } from '@x/core/internal';
import { encodeUtf8 } from '../codec/encode-text.ts';

/** What to search for: a byte, a sequence of bytes, or text, which stands for its UTF-8. */
export type Needle = number | Uint8Array | string;

/** `checkInteger` for a count or an index, small enough to be inlined. */
export function checkCount(name: string, value: number): void {
  if (typeof value !== 'number' || value >>> 0 !== value) checkInteger(name, value);
}

export function checkText(text: string): void {
  if (typeof text !== 'string') throw wrongType('text', 'a string', text);
}

/** The bytes that `needle` stands for, uncopied if it is an array. Errors call it `name`. */
export function needleBytes(name: string, needle: Needle): Uint8Array {
  if (typeof needle === 'number') return Uint8Array.of(checkInteger(name, needle, 0, 0xff));
  if (typeof needle === 'string') return encodeUtf8(needle);
  checkBytes(name, needle);
  return needle;
}

function notSynchronous(): TypeError {
  return new TypeError('read must be synchronous, and not return a promise');
}

/** An async function is refused unrun, as it would go on reading after its first `await`. */
export function checkSynchronous(read: unknown): void {
  if (typeof read !== 'function') throw wrongType('read', 'a function', read);
  if (Symbol.toStringTag in read && read[Symbol.toStringTag] === 'AsyncFunction')
    throw notSynchronous();
}

/** Returns what a `read` gave, unless that is a promise. */
export function refusePromise<T>(result: T): T {
  const promise = result as PromiseLike<unknown> | null;
  if (typeof promise !== 'object' || typeof promise?.then !== 'function') return result;
  // Nobody else can handle its rejection now.
  promise.then(undefined, () => {});
  throw notSynchronous();
}
