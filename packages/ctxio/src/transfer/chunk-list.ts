import type { Bytes } from '@x/core';
import { concatBytes, totalLength } from '@x/core/internal';

const RUN_LENGTH = 1_024;
const SMALL_CHUNK = 4_096;

/**
 * Chunks waiting to be joined. A chunk costs some hundred bytes of heap however short it is, so
 * runs of small ones are joined early: a peer that trickles cannot multiply the memory used.
 */
export class ChunkList {
  readonly #settled: Bytes[] = [];
  #run: Bytes[] = [];

  push(chunk: Bytes): void {
    if (this.#run.push(chunk) < RUN_LENGTH) return;
    const small = totalLength(this.#run) < RUN_LENGTH * SMALL_CHUNK;
    this.#settled.push(...(small ? [concatBytes(this.#run)] : this.#run));
    this.#run = [];
  }

  /** All the bytes, in a new array. */
  join(): Bytes {
    return concatBytes(this.#settled.concat(this.#run));
  }
}
