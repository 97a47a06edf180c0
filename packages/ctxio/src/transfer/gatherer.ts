import type { Bytes } from '@x/core';
import { concatBytes, SerialWriter } from '@x/core/internal';

const RUN_LENGTH = 1_024;
const SMALL_CHUNK = 4_096;

/**
 * The sink of `readAll`. A chunk costs some hundred bytes of heap however short it is, so runs of
 * small ones are joined early: a peer that trickles cannot multiply the memory used.
 */
export class Gatherer extends SerialWriter {
  readonly #settled: Bytes[] = [];
  #run: Bytes[] = [];

  /** All the bytes, in a new array. */
  join(): Bytes {
    return concatBytes(this.#settled.concat(this.#run));
  }

  protected give(bytes: Bytes): number {
    return this.giveNow(bytes);
  }

  protected override giveNow(bytes: Bytes): number {
    if (this.#run.push(bytes) === RUN_LENGTH) {
      const small =
        this.#run.reduce((sum, chunk) => sum + chunk.length, 0) < RUN_LENGTH * SMALL_CHUNK;
      this.#settled.push(...(small ? [concatBytes(this.#run)] : this.#run));
      this.#run = [];
    }
    return bytes.length;
  }

  protected closeSink(): void {}

  protected abortSink(): void {}
}
