import type { Bytes } from '@x/core';
import { checkInteger } from '@x/core/internal';
import {
  checkCount,
  checkEncoding,
  type Needle,
  needleBytes,
  type TextEncoding,
} from '../arguments.ts';
import { decodeText } from '../codec/decode-text.ts';
import { viewRange } from '../codec/ranges.ts';
import { hexDump } from '../hex-dump.ts';
import { slab } from '../memory/slab.ts';
import { ByteWrites } from './byte-writes.ts';

/** Looks at ranges of bytes, by default the readable ones. No index moves. */
export abstract class BufContents extends ByteWrites {
  /**
   * The bytes from `start` up to `end`, in place. The view expires when the buffer is compacted,
   * cleared, grown or released, and at the next write unless `grow` has made room for that first.
   * Its `ArrayBuffer` may hold other buffers' bytes, so never transfer that, as a byte stream does.
   */
  view(start?: number, end?: number): Bytes {
    // Neither a closed buffer nor a composite has a `limit`.
    const whole = start === undefined && end === undefined && this.pos < this.limit;
    if (!whole) return this.checkedView(start, end);
    const { data, pos } = this;
    if (data === slab.bytes) return new Uint8Array(slab.buffer!, pos, this.end - pos);
    return viewRange(data, pos, this.end);
  }

  /** A copy of the bytes from `start` up to `end`, in an `ArrayBuffer` of its own. */
  toBytes(start: number = this.readerIndex, end: number = this.written()): Bytes {
    this.checkRange(start, end);
    return this.copyOut(start, end);
  }

  /** The readable bytes as text. */
  override toString(encoding: TextEncoding = 'utf8'): string {
    return this.getString(this.readerIndex, this.readableBytes, encoding);
  }

  /** `readString` at `index`. No index moves. */
  getString(index: number, byteLength: number, encoding: TextEncoding = 'utf8'): string {
    checkCount('byteLength', byteLength);
    checkEncoding(encoding);
    const at = this.locate(index, byteLength);
    return decodeText(this.data, at, at + byteLength, encoding);
  }

  /** The index of the first `needle` at or after `from`, or -1. It counts as `readerIndex` does. */
  indexOf(needle: Needle, from: number = this.readerIndex): number {
    const bytes = needleBytes('needle', needle);
    checkCount('from', from);
    this.checkOpen();
    return this.search(bytes, from);
  }

  /** The bytes from `start` up to `end` in the layout of `hexdump -C`, each row led by its index. */
  hexDump(start: number = this.readerIndex, end: number = this.written()): string {
    return hexDump(this.view(start, end), start);
  }

  private checkedView(start: number = this.readerIndex, end: number = this.written()): Bytes {
    this.checkRange(start, end);
    return this.viewOf(start, end);
  }

  protected checkRange(start: number, end: number): void {
    checkCount('start', start);
    checkCount('end', end);
    this.checkWithin(start, Math.max(0, end - start));
    if (end < start) checkInteger('end', end, start);
  }
}
