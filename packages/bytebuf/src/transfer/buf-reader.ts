import type { Bytes } from '@x/core';
import { SerialReader, WRITE_SLICE } from '@x/core/internal';
import type { BufContents } from '../layers/buf-contents.ts';

/**
 * Reads a buffer for one drain or fill. A chunk is consumed only once it has been passed on, as it
 * could not be put back if the buffer were compacted meanwhile.
 */
export class BufReader extends SerialReader {
  readonly #buf: BufContents;
  #lent = 0;

  constructor(buf: BufContents) {
    super();
    this.#buf = buf;
  }

  /** Consumes what was lent and not returned. */
  settle(): void {
    const count = Math.min(this.#lent, this.#buf.readableBytes);
    if (count > 0) this.#buf.skip(count);
    this.#lent = 0;
  }

  protected override pollChunk(max: number): Bytes | null {
    this.settle();
    const { readerIndex, readableBytes } = this.#buf;
    this.#lent = Math.min(readableBytes, max, WRITE_SLICE);
    // A sink may keep what it is given, so it gets a copy, which also gathers small parts.
    const chunk = this.#buf.toBytes(readerIndex, readerIndex + this.#lent);
    return chunk.length > 0 ? chunk : null;
  }

  protected async nextChunk(max: number): Promise<Bytes | null> {
    return this.pollChunk(max);
  }

  protected override keep(bytes: Bytes): void {
    this.#lent -= bytes.length;
  }
}
