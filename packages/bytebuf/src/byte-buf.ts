/// <reference lib="esnext.disposable" preserve="true" />
import { type Bytes, ClosedError, type Sink, type Source, type WaitOptions } from '@x/core';
import { checkBytes, checkInteger, iterate, WRITE_SLICE, wrongType } from '@x/core/internal';
import { checkCount } from './arguments.ts';
import { dataViewOf, WORTH_A_DATA_VIEW } from './codec/ranges.ts';
import { hexOf } from './hex-dump.ts';
import { BufContents } from './layers/buf-contents.ts';
import type { LengthPrefix } from './length-prefix.ts';
import type { Allocator } from './memory/block.ts';
import { type ByteBufOptions, checkCapacity, maxCapacityOf } from './memory/capacity.ts';
import { copySpans, joinSpans, overlaps } from './memory/span.ts';
import { BufTransfers, type FillOptions } from './transfer/buf-transfers.ts';

const DEFAULT_CAPACITY = 64;
/** How many bytes `console.log` shows. */
const SHOWN_BYTES = 32;
const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/**
 * A growable buffer with a reader index and a writer index. Numbers are big-endian unless the name
 * ends in `LE`, writes chain, and a call that throws changes nothing.
 *
 *     0 <= readerIndex <= writerIndex <= capacity <= maxCapacity
 *
 * Its protected members are no part of the API.
 *
 * @example
 * ```ts
 * import { ByteBuf } from '@x/bytebuf';
 *
 * const buf = new ByteBuf().writeUint16(513).writeCString('héllo');
 * console.log(buf.readUint16(), buf.readCString(), buf.readableBytes); // 513 héllo 0
 * ```
 */
export class ByteBuf extends BufContents implements Disposable {
  declare private transfers: BufTransfers | undefined;

  /** An empty buffer with room for `capacity` bytes, by default 64. */
  constructor(capacity?: number, options?: ByteBufOptions);
  constructor(options: ByteBufOptions);
  constructor(first?: number | ByteBufOptions, options?: ByteBufOptions) {
    const optionsFirst = typeof first === 'object' && tagOf(first) === '[object Object]';
    super(maxCapacityOf(optionsFirst ? first : options));
    this.transfers = undefined;
    if (first === undefined || optionsFirst)
      this.allocate(Math.min(DEFAULT_CAPACITY, this.maxSize));
    else if (first !== 0) this.allocate(checkInteger('capacity', first));
  }

  /**
   * A buffer whose readable bytes are `bytes` themselves, uncopied. Writes that fit, as after
   * `clear`, go into that array; once the buffer must grow, it moves to memory of its own.
   */
  static wrap(bytes: Uint8Array | ArrayBuffer, options?: ByteBufOptions): ByteBuf {
    const data = asBytes(bytes);
    const buf = new ByteBuf(0, options);
    checkCapacity(data.length, buf.maxSize);
    buf.adopt(data, 0, data.length, undefined);
    if (data.length >= WORTH_A_DATA_VIEW) buf.dataView = dataViewOf(data);
    return buf;
  }

  /** A buffer that holds a copy of `bytes`. Text is encoded as UTF-8. */
  static from(bytes: Uint8Array | ArrayBuffer | string, options?: ByteBufOptions): ByteBuf {
    if (typeof bytes === 'string') return new ByteBuf(0, options).writeString(bytes);
    const data = asBytes(bytes);
    return new ByteBuf(data.length, options).writeBytes(data);
  }

  /** How many `release` calls will close the buffer. It starts at 1. */
  get refCount(): number {
    return this.references;
  }

  /** A closed buffer has no bytes and no capacity, and any use of it is `ClosedError`. */
  get closed(): boolean {
    return this.references === 0;
  }

  /** Adds one to `refCount`, for another owner who will call `release`. */
  retain(): this {
    this.checkOpen();
    this.references++;
    return this;
  }

  /** Takes one from `refCount`. At 0 it closes the buffer and returns true; below is `ClosedError`. */
  release(): boolean {
    if (this.closed) throw new ClosedError('The buffer has already been released');
    if (this.references > 1) this.references--;
    else this.close();
    return this.closed;
  }

  /**
   * Drops the memory, whatever `refCount` is, and rejects a waiting fill or drain. Can be repeated.
   * Views expire. Slices and composites live on, and keep pooled memory out until they close too.
   */
  close(): void {
    if (this.closed) return;
    this.references = 0;
    this.dropMemory();
    this.transfers?.close();
  }

  /** The same as `close`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /**
   * A buffer over the bytes from `start` up to `end`, uncopied, with indexes and a `refCount` of its
   * own. Each sees the other's changes to those bytes until one moves to other memory, as a write
   * past the slice's end makes it do. Release a slice of pooled memory, or that is never reused.
   */
  slice(start: number = this.readerIndex, end: number = this.written()): ByteBuf {
    this.checkRange(start, end);
    const slice = new ByteBuf(0);
    slice.maxSize = this.maxSize;
    slice.adopt(this.data, this.base + start, this.base + end, this.share());
    slice.dataView = this.dataView;
    return slice;
  }

  /** Reads `length` bytes as a `slice`. */
  readSlice(length: number): ByteBuf {
    const start = this.readerIndex;
    this.skip(length);
    return this.slice(start, start + length);
  }

  /** Reads a length, then that many bytes as a `slice`. If some are missing, it reads nothing. */
  readPrefixedSlice(prefix: LengthPrefix): ByteBuf {
    return this.readSlice(this.takePrefix(prefix));
  }

  /** A `slice` of everything, with the indexes as they are now. */
  duplicate(): ByteBuf {
    const duplicate = this.slice(0);
    duplicate.readerIndex = this.readerIndex;
    return duplicate;
  }

  /** A copy of everything, with the indexes as they are now. It is neither shared nor pooled. */
  clone(): ByteBuf {
    const clone = ByteBuf.from(this.view(0), { maxCapacity: this.maxSize });
    clone.readerIndex = this.readerIndex;
    return clone;
  }

  /** Reads `length` bytes out into a new buffer, as a copy. */
  readBuf(length: number): ByteBuf {
    return ByteBuf.from(this.readView(length));
  }

  /** Reads `length` bytes from `source`, by default all, and writes a copy of them. */
  writeBuf(source: ByteBuf, length?: number): this {
    if (!(source instanceof ByteBuf)) throw wrongType('source', 'a ByteBuf', source);
    const count = length === undefined ? source.readableBytes : length;
    checkCount('length', count);
    source.checkReadable(count);
    // First, as `source` may be this buffer, whose memory this can move.
    this.makeRoom(count);
    const spans = source.spans(source.readerIndex, source.readerIndex + count);
    const at = this.claim(count);
    // A slice of this buffer can lie where it now writes, if the writer index was moved back.
    if (overlaps(spans, this.data, at, at + count)) this.data.set(joinSpans(spans), at);
    else copySpans(spans, this.data, at);
    source.advance(count);
    return this;
  }

  /** Whether the readable bytes are the same as those of `other`. */
  equals(other: ByteBuf | Uint8Array): boolean {
    if (!(other instanceof ByteBuf)) checkBytes('other', other);
    this.checkOpen();
    const theirs = other instanceof ByteBuf ? other.view() : other;
    // A search with only one place to try is a comparison, and a native one where there is that.
    return theirs.length === this.readableBytes && this.search(theirs, this.readerIndex) >= 0;
  }

  /**
   * Writes what `source` gives until it ends or `max` is reached, and returns the count. However it
   * fails, no byte is lost: what is not in the buffer stays in the source. A source that does not fit
   * `maxCapacity` is `LimitError`. That and a cancellation have the count in `bytesWritten`.
   */
  async fillFrom(source: Source, options?: FillOptions): Promise<number> {
    return this.ownTransfers().fill(source, options);
  }

  /**
   * Reads all bytes into `sink`, which stays open, and returns the count. If it is cancelled,
   * `error.bytesWritten` have been consumed and the rest are still readable. Until it settles, the
   * buffer can be written to and compacted, but must not be read.
   */
  async drainTo(sink: Sink, options?: WaitOptions): Promise<number> {
    return this.ownTransfers().drain(sink, options);
  }

  /**
   * Reads the bytes in chunks, each a copy, until none are left. This makes the buffer a source.
   * Unlike with a stream, leaving early does not close it. A Reader that wraps it takes a whole
   * chunk at a time, and keeps what it has not delivered.
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<Bytes> {
    const step = async (): Promise<Bytes | null> => {
      const chunk = this.readUpTo(WRITE_SLICE);
      return chunk.length > 0 ? chunk : null;
    };
    return iterate({ close: async () => {} }, step);
  }

  /** @internal What Node, Bun and Deno print. */
  [INSPECT](): string {
    if (this.closed) return `${this.constructor.name} { closed }`;
    const { readerIndex, writerIndex, capacity, readableBytes } = this;
    const shown = this.view(readerIndex, Math.min(writerIndex, readerIndex + SHOWN_BYTES));
    const more = readableBytes > SHOWN_BYTES ? ` ... ${readableBytes - SHOWN_BYTES} more` : '';
    const indexes = `readerIndex: ${readerIndex}, writerIndex: ${writerIndex}, capacity: ${capacity}`;
    return `${this.constructor.name} { ${indexes}, readable: <${hexOf(shown)}${more}> }`;
  }

  protected stage(): ByteBuf {
    staging.end = 0;
    return staging;
  }

  private ownTransfers(): BufTransfers {
    this.checkOpen();
    return (this.transfers ??= new BufTransfers(this));
  }
}

// As one buffer that never dies, it also keeps the engine from discarding the class's shape, and
// with that all code optimised for it, at each full collection that finds no other.
const staging = /* @__PURE__ */ ByteBuf.wrap(/* @__PURE__ */ new ArrayBuffer(8));

/** Tells kinds of object apart, whichever realm they come from. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

function asBytes(bytes: Uint8Array | ArrayBuffer): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  if (tagOf(bytes) === '[object ArrayBuffer]') return new Uint8Array(bytes);
  checkBytes('bytes', bytes);
  return bytes;
}

/** An empty buffer that takes all of its memory from `allocator`, and releases it there. */
export function allocatedByteBuf(
  allocator: Allocator,
  capacity: number | undefined,
  defaultCapacity: number,
  options: ByteBufOptions | undefined,
): ByteBuf {
  const buf = new ByteBuf(0, options);
  buf['allocate'](capacity ?? Math.min(defaultCapacity, buf.maxCapacity), allocator);
  return buf;
}
