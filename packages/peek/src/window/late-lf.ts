import type { Bytes } from '@x/core';
import { concatBytes } from '@x/core/internal';
import { findPrefix } from '../prefixes.ts';

/** The LF that may yet follow a CR whose line has been given, and is then to be hidden. */
export class LateLf {
  /** How many bytes the source has in front of its place: those that were handed back to it. */
  ahead = 0;
  /** What has come at its place so far, which in UTF-16 and UTF-32 can be too little to tell. */
  undecided: Bytes | undefined;
  readonly #lf: Uint8Array;
  readonly #onHidden: () => void;

  constructor(lf: Uint8Array, onHidden: () => void) {
    this.#lf = lf;
    this.#onHidden = onHidden;
  }

  /** Takes a chunk from its place. Once that decides it, gives the bytes that are not hidden. */
  decide(chunk: Bytes): Bytes | undefined {
    const bytes = this.undecided ? concatBytes([this.undecided, chunk]) : chunk;
    const index = findPrefix(bytes, [this.#lf], false);
    this.undecided = index === undefined ? bytes : undefined;
    if (index === undefined) return undefined;
    if (index < 0) return bytes;
    this.#onHidden();
    return bytes.subarray(this.#lf.length);
  }
}
