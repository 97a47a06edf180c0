import { PollingReader } from '../base/polling-reader.ts';
import type { Bytes } from '../contract.ts';

/** How core reads a `ByteBuf`. A Reader in `ByteBuf` itself would enlarge all its bundles. */
export interface BufferChunks {
  /** Consumes the last chunk, and gives a copy of up to `max` further bytes. */
  peek(max: number): Bytes;
  /** Consumes the last chunk, unless that has been done. */
  consume(): void;
  /** Steps back over `bytes`, if the buffer still has them just before its next byte. */
  putBack(bytes: Bytes): boolean;
}

/** Reads a `ByteBuf`. It takes no more than a read asks for, and unreads into the buffer. */
export class BufferReader extends PollingReader {
  readonly #chunks: BufferChunks;
  #ended = false;
  #transfers = 0;

  constructor(chunks: BufferChunks) {
    super();
    this.#chunks = chunks;
  }

  /** Whether it has ended or been closed, so that bytes written since need a new reader. */
  get spent(): boolean {
    return this.queue.closed || (this.#ended && !this.hasKept);
  }

  /**
   * During a transfer a chunk is consumed only once it has been passed on, as it could not be put
   * back if the buffer were compacted while the sink waits.
   */
  override hold(): () => void {
    this.#transfers++;
    return () => {
      this.#transfers--;
      this.#chunks.consume();
    };
  }

  protected override pollChunk(max: number): Bytes | null {
    if (this.#ended) return null;
    const chunk = this.#chunks.peek(max);
    // A transfer that empties the buffer does not end this reader for its other users.
    if (this.#transfers === 0) {
      this.#chunks.consume();
      this.#ended = chunk.length === 0;
    }
    return chunk.length > 0 ? chunk : null;
  }

  protected override keep(bytes: Bytes): void {
    if (this.#ended || this.hasKept || !this.#chunks.putBack(bytes)) super.keep(bytes);
  }
}
