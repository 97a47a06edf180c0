/// <reference lib="esnext.disposable" preserve="true" />
import type { ByteBuf } from '@x/bytebuf';
import type { Bytes } from '@x/core';

/** The size of U+FFFD, which stands in for half of a surrogate pair. */
const REPLACEMENT_SIZE = 3;

/**
 * Builds text as UTF-8 in pooled memory. Appends chain.
 *
 * To join strings into a string, use `+=`: it is several times faster, and a builder only draws
 * level at megabytes of tiny pieces. A builder wins for text that arrives a byte at a time, and
 * suits text that arrives as UTF-8 or is wanted as UTF-8.
 */
export class StringBuilder implements Disposable {
  readonly #buf: ByteBuf;
  /** The first half of a surrogate pair, if the text appended last ended with one. */
  #half = '';

  /** Use `pool.stringBuilder()`. */
  constructor(buf: ByteBuf) {
    this.#buf = buf;
  }

  /** How many bytes, not characters, it holds. 0 once closed. */
  get length(): number {
    return this.#buf.writerIndex;
  }

  /** How many bytes it can hold before it grows. 0 once closed. */
  get capacity(): number {
    return this.#buf.capacity;
  }

  /** Whether it has been released. Any use of it is then `ClosedError`. */
  get closed(): boolean {
    return this.#buf.closed;
  }

  /** Appends `text`. A surrogate pair may be split between two calls; a lone half becomes U+FFFD. */
  append(text: string): this {
    if (this.#half !== '' && typeof text === 'string' && /^[\udc00-\udfff]/.test(text)) {
      this.#completePair(text);
    } else {
      this.#buf.writeString(text);
    }
    if (text !== '') {
      this.#half = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : '';
    }
    return this;
  }

  /** Appends one code point. A surrogate is `RangeError`. */
  appendCodePoint(codePoint: number): this {
    this.#buf.writeCodePoint(codePoint);
    this.#half = '';
    return this;
  }

  /** Appends one byte of UTF-8. */
  appendByte(byte: number): this {
    this.#buf.writeUint8(byte);
    this.#half = '';
    return this;
  }

  /** Appends UTF-8, which may begin or end in the middle of a character. */
  appendBytes(bytes: Uint8Array): this {
    this.#buf.writeBytes(bytes);
    if (bytes.length > 0) this.#half = '';
    return this;
  }

  /** Makes room for `length` more bytes. */
  grow(length: number): this {
    this.#buf.grow(length);
    return this;
  }

  /** Empties the builder and keeps its memory. */
  reset(): this {
    this.#buf.clear();
    this.#half = '';
    return this;
  }

  /** The text so far. Invalid UTF-8 gives U+FFFD. */
  toString(): string {
    return this.#buf.toString();
  }

  /** A copy of the bytes so far. */
  toBytes(): Bytes {
    return this.#buf.toBytes();
  }

  /** Gives the memory back. A second call is `ClosedError`. */
  release(): void {
    this.#buf.release();
  }

  /** Like `release`, but can be repeated. */
  close(): void {
    this.#buf.close();
  }

  /** The same as `close`. */
  [Symbol.dispose](): void {
    this.close();
  }

  #completePair(text: string): void {
    const buf = this.#buf;
    const end = buf.writerIndex;
    buf.truncate(Math.max(0, end - REPLACEMENT_SIZE));
    try {
      buf.writeString(this.#half + text);
    } catch (error) {
      buf.writerIndex = end;
      throw error;
    }
  }
}
