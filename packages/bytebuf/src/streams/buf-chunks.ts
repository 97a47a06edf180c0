import type { Bytes } from '@x/core';
import { type BufferChunks, characterBoundary } from '@x/core/internal';
import { MAX_CHUNK } from './chunk-size.ts';

/** What {@link BufChunks} needs of a `ByteBuf`. */
interface SourceBuf {
  readerIndex: number;
  readonly readableBytes: number;
  readonly closed: boolean;
  toBytes(start: number, end: number): Bytes;
  indexOf(needle: Uint8Array, from: number): number;
}

/** A buffer's bytes in chunks, of which `toReader` makes a Reader. */
export class BufChunks implements BufferChunks {
  readonly #buf: SourceBuf;
  /** How many bytes have been peeked and not yet consumed. */
  #peeked = 0;

  constructor(buf: SourceBuf) {
    this.#buf = buf;
  }

  peek(max: number): Bytes {
    this.consume();
    const { readerIndex, readableBytes } = this.#buf;
    let size = Math.min(readableBytes, max);
    if (size > MAX_CHUNK) {
      // With the byte after the cut, and the three before it.
      const around = this.#buf.toBytes(readerIndex + MAX_CHUNK - 3, readerIndex + MAX_CHUNK + 1);
      size = MAX_CHUNK - 3 + characterBoundary(around, 3);
    }
    // A sink may keep what it is given, so it gets a copy, which also joins small parts.
    const chunk = this.#buf.toBytes(readerIndex, readerIndex + size);
    this.#peeked = size;
    return chunk;
  }

  consume(): void {
    const count = Math.min(this.#peeked, this.#buf.readableBytes);
    this.#peeked = 0;
    if (count > 0) this.#buf.readerIndex += count;
  }

  putBack(bytes: Bytes): boolean {
    const buf = this.#buf;
    const start = buf.readerIndex + this.#peeked - bytes.length;
    if (buf.closed || start < 0 || buf.indexOf(bytes, start) !== start) return false;
    this.#peeked = 0;
    buf.readerIndex = start;
    return true;
  }
}
