import type { Charset } from './charset.ts';
import type { LineEnds } from './line-ends.ts';
import { UnitJoiner } from './unit-joiner.ts';

/** Takes the code units of a text. */
export type UnitSink = Pick<UnitJoiner, 'add'>;

/**
 * Adds the text of the sequence at `at` to `units`, and gives its size in bytes. For an invalid
 * sequence it adds nothing, and gives that size negated.
 */
export type Scan = (data: Uint8Array, at: number, end: number, units: UnitSink) => number;

/** For a scan whose text is not wanted. */
export const DISCARD: UnitSink = { add() {} };

/** An encoding that is decoded here, as `TextDecoder` lacks all or some of it. */
export function scannedCharset(name: string, lineEnds: LineEnds, scan: Scan): Charset {
  return {
    name,
    lineEnds,
    decode(data, start, end) {
      const units = new UnitJoiner();
      for (let at = start; at < end;) {
        const size = scan(data, at, end, units);
        if (size < 0) units.add(0xfffd);
        at += Math.abs(size);
      }
      return units.toString();
    },
    findInvalid(bytes) {
      for (let at = 0; at < bytes.length;) {
        const size = scan(bytes, at, bytes.length, DISCARD);
        if (size < 0) return at;
        at += size;
      }
      return -1;
    },
  };
}
