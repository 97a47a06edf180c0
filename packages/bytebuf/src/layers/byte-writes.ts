import { badNumber, checkBytes, checkInteger, wrongType } from '@x/core/internal';
import { checkCount, checkText, type TextEncoding } from '../arguments.ts';
import { encodedLength, SHORT_TEXT, storeText } from '../codec/encode-text.ts';
import { type LengthPrefix, prefixSize, storePrefix } from '../length-prefix.ts';
import { NumberSets } from './number-sets.ts';

/** Writes of bytes and text. One that throws has written nothing. */
export abstract class ByteWrites extends NumberSets {
  /** Writes a copy of `bytes`. */
  writeBytes(bytes: Uint8Array): this {
    checkBytes('bytes', bytes);
    // Making room can move or release the very memory that a view of this buffer shows.
    const atRisk = bytes.length > this.limit - this.end && bytes.buffer === this.data.buffer;
    const source = atRisk ? new Uint8Array(bytes) : bytes;
    const at = this.claim(source.length);
    this.data.set(source, at);
    return this;
  }

  /** Writes `length` zero bytes, as padding or to hold a place. */
  writeZeros(length: number): this {
    checkCount('length', length);
    const at = this.claim(length);
    this.data.fill(0, at, at + length);
    return this;
  }

  /**
   * Writes `text` and nothing else. In UTF-8, the default, a lone surrogate becomes U+FFFD; in latin1 a character
   * above U+00FF is `RangeError`.
   */
  writeString(text: string, encoding?: TextEncoding): this {
    if (encoding === undefined && this.putShortAscii(text, 0)) return this;
    return this.putText(text, encoding);
  }

  /** Writes `text` and a zero byte. `RangeError` if `text` holds one itself. */
  writeCString(text: string, encoding: TextEncoding = 'utf8'): this {
    checkText(text, encoding);
    const index = text.indexOf('\0');
    if (index >= 0) throw new RangeError(`text has a NUL at index ${index}, which would end it`);
    return this.writeString(`${text}\0`, encoding);
  }

  /** Writes the length of `text` in bytes, then `text`. `RangeError` if `prefix` cannot hold it. */
  writePrefixedString(prefix: LengthPrefix, text: string, encoding?: TextEncoding): this {
    const oneByte = prefix === 'uint8' || prefix === 'varint';
    if (oneByte && encoding === undefined && this.putShortAscii(text, 1)) return this;
    return this.putPrefixedText(prefix, text, encoding);
  }

  /** Writes one code point as UTF-8. A surrogate is `RangeError`. */
  writeCodePoint(codePoint: number): this {
    if (checkInteger('codePoint', codePoint, 0, 0x10_ffff) < 0x80)
      return this.writeUint8(codePoint);
    if (codePoint >= 0xd800 && codePoint <= 0xdfff) {
      throw badNumber('codePoint', 'outside the surrogates', codePoint);
    }
    return this.writeString(String.fromCodePoint(codePoint));
  }

  /**
   * Writes whatever `writePayload` writes, with its length in front. Calls can nest. If it throws,
   * or `prefix` cannot hold the length, all of it is taken back. A `'varint'` of more than one byte
   * moves the payload up, so an index noted inside `writePayload` holds only until that returns.
   *
   * @example
   * ```ts
   * import { ByteBuf } from '@x/bytebuf';
   *
   * const frame = new ByteBuf().writePrefixed('uint16', (buf) => buf.writeUint8(7).writeString('hi'));
   * console.log(frame.toBytes()); // 0, 3, 7, 104, 105
   * ```
   */
  writePrefixed(prefix: LengthPrefix, writePayload: (buf: this) => unknown): this {
    if (typeof writePayload !== 'function')
      throw wrongType('writePayload', 'a function', writePayload);
    const held = prefixSize(prefix, 0);
    const marks = this.ownMarks();
    // The payload's writes may compact the buffer.
    const place = this.written() + marks.shifted;
    this.writeZeros(held);
    try {
      const result = writePayload(this) as Partial<PromiseLike<unknown>> | null | undefined;
      if (typeof result?.then === 'function') throw new TypeError('writePayload must not be async');
      this.fillPrefix(prefix, place - marks.shifted, held);
    } catch (error) {
      const start = Math.max(place - marks.shifted, this.readerIndex);
      if (start < this.written()) this.cutAt(start);
      throw error;
    }
    return this;
  }

  /** Puts the length of all that follows into the `held` bytes at `index`. */
  private fillPrefix(prefix: LengthPrefix, index: number, held: number): void {
    this.checkOpen();
    const length = this.written() - index - held;
    if (index < this.readerIndex || length < 0) {
      throw new RangeError('writePayload must not read or drop the place of the length');
    }
    const bytes = new Uint8Array(prefixSize(prefix, length));
    storePrefix(bytes, 0, bytes.length, prefix, length);
    if (bytes.length === held) return this.overwrite(index, bytes, 0, held);
    const payload = this.copyOut(index + held, this.written());
    this.cutAt(index);
    this.writeBytes(bytes).writeBytes(payload);
  }

  /** Writes `text`, after its length in `lengthSize` bytes, if it is short ASCII and there is room. */
  private putShortAscii(text: string, lengthSize: 0 | 1): boolean {
    if (typeof text !== 'string') return false;
    const { data, end } = this;
    const { length } = text;
    const start = end + lengthSize;
    if (length > SHORT_TEXT || start + length > this.limit || this.limit > this.data.length)
      return false;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return false;
      data[start + i] = code;
    }
    if (lengthSize) data[end] = length;
    this.end = start + length;
    return true;
  }

  private putText(text: string, encoding: TextEncoding = 'utf8'): this {
    checkText(text, encoding);
    // With room for the worst case there is no need to measure first.
    const worst = text.length * 3;
    if (encoding === 'utf8' && worst <= this.limit - this.end && this.limit <= this.data.length) {
      this.end += storeText(this.data, this.end, worst, text, encoding);
    } else {
      const length = encodedLength(text, encoding);
      const at = this.claim(length);
      storeText(this.data, at, length, text, encoding);
    }
    return this;
  }

  private putPrefixedText(
    prefix: LengthPrefix,
    text: string,
    encoding: TextEncoding = 'utf8',
  ): this {
    checkText(text, encoding);
    const length = encodedLength(text, encoding);
    const size = prefixSize(prefix, length);
    const at = this.claim(size + length);
    storePrefix(this.data, at, size, prefix, length);
    storeText(this.data, at + size, length, text, encoding);
    return this;
  }
}
