import type { Bytes } from '@x/core';
import { characterBoundary, PollingReader } from '@x/core/internal';
import { MAX_CHUNK } from './chunk-size.ts';

/** What a `BufReader` needs of a `ByteBuf`. */
export interface SourceBuf {
  readerIndex: number;
  readonly readableBytes: number;
  readonly closed: boolean;
  toBytes(start: number, end: number): Bytes;
  indexOf(needle: Uint8Array, from: number): number;
}

/** A buffer as a source. It takes no more than a read asks for, and unreads into the buffer. */
export class BufReader extends PollingReader {
  readonly #buf: SourceBuf;
  #ended = false;
  #transfers = 0;
  /** How many bytes have been given out and not yet consumed. */
  #lent = 0;

  constructor(buf: SourceBuf) {
    super();
    this.#buf = buf;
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
      this.#consumeLent();
    };
  }

  protected override pollChunk(max: number): Bytes | null {
    if (this.#ended) return null;
    this.#consumeLent();
    const { readerIndex, readableBytes } = this.#buf;
    let size = Math.min(readableBytes, max);
    if (size > MAX_CHUNK) {
      // With the byte after the cut, and the three before it.
      const around = this.#buf.toBytes(readerIndex + MAX_CHUNK - 3, readerIndex + MAX_CHUNK + 1);
      size = MAX_CHUNK - 3 + characterBoundary(around, 3);
    }
    // A sink may keep what it is given, so it gets a copy, which also gathers small parts.
    const chunk = this.#buf.toBytes(readerIndex, readerIndex + size);
    this.#lent = size;
    // A drain that empties the buffer does not end it for another holder of this reader.
    if (this.#transfers === 0) {
      this.#consumeLent();
      this.#ended = size === 0;
    }
    return size > 0 ? chunk : null;
  }

  /** Bytes that the buffer no longer has just before its next one stay in this reader. */
  protected override keep(bytes: Bytes): void {
    const buf = this.#buf;
    const start = buf.readerIndex + this.#lent - bytes.length;
    const inPlace = !this.#ended && !this.hasKept && !buf.closed && start >= 0;
    if (!inPlace || buf.indexOf(bytes, start) !== start) return super.keep(bytes);
    this.#lent = 0;
    buf.readerIndex = start;
  }

  #consumeLent(): void {
    const count = Math.min(this.#lent, this.#buf.readableBytes);
    this.#lent = 0;
    if (count > 0) this.#buf.readerIndex += count;
  }
}
