import type { Bytes } from '@x/core';
import { concatBytes } from '@x/core/internal';
import { noop } from '../noop.ts';
import type { CopySink } from './run-copy.ts';

/** A larger chunk is taken in slices, as by any sink, so that progress is told of each. */
const SLICE = 65_536;
/** Chunks are looked at in runs of this many. */
const RUN_LENGTH = 1_024;
/** A run is joined early if its chunks have fewer bytes than this on average. */
const SMALL_CHUNK = 4_096;

/**
 * The sink of `readAll`, which never waits or fails. A chunk costs some hundred bytes of heap however
 * short it is, so small ones are joined early: a peer that trickles cannot multiply the memory used.
 */
export class Gatherer implements CopySink {
  closeWasCancelled = false;
  readonly #earlier: Bytes[] = [];
  #run: Bytes[] = [];
  #runBytes = 0;

  /** All the bytes, in a new array. */
  join(): Bytes {
    return concatBytes(this.#earlier.concat(this.#run));
  }

  tryWriteSome(chunk: Bytes): number {
    const bytes = chunk.length > SLICE ? chunk.subarray(0, SLICE) : chunk;
    this.#runBytes += bytes.length;
    if (this.#run.push(bytes) === RUN_LENGTH) {
      const small = this.#runBytes < RUN_LENGTH * SMALL_CHUNK;
      this.#earlier.push(...(small ? [concatBytes(this.#run)] : this.#run));
      this.#run = [];
      this.#runBytes = 0;
    }
    return bytes.length;
  }

  async writeSome(bytes: Bytes): Promise<number> {
    return this.tryWriteSome(bytes);
  }

  watch(): () => void {
    return noop;
  }

  async flush(): Promise<void> {}
  async close(): Promise<void> {}
  async abort(): Promise<void> {}
  async handBack(): Promise<void> {}
}
