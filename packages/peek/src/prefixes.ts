import type { Needle } from '@x/bytebuf';
import { needleBytes } from '@x/bytebuf/internal';
import { wrongType } from '@x/core/internal';

export function prefixList(prefixes: readonly Needle[]): Uint8Array[] {
  if (!Array.isArray(prefixes)) throw wrongType('prefixes', 'an array', prefixes);
  return prefixes.map((prefix: Needle) => needleBytes('Each prefix', prefix));
}

/**
 * The index of the first of `prefixes` that `bytes` start with, or -1. Unless they are `final`, it
 * is `undefined` while more bytes could change the answer.
 */
export function findPrefix(
  bytes: Uint8Array,
  prefixes: readonly Uint8Array[],
  final: boolean,
): number | undefined {
  for (const [index, prefix] of prefixes.entries()) {
    let matched = 0;
    while (matched < prefix.length && bytes[matched] === prefix[matched]) matched++;
    if (matched === prefix.length) return index;
    if (matched === bytes.length && !final) return undefined;
  }
  return -1;
}
