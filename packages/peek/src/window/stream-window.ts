import type { ReadLineOptions, TextEncoding } from '@x/bytebuf';
import { ReadableBuf, type TextSlicer } from '@x/bytebuf/internal';
import type { Bytes, SourceReader } from '@x/core';
import { checkBytes, closedError } from '@x/core/internal';
import type { LineEnding } from '../charsets/line-ends.ts';
import { LostDataError } from './lost-data-error.ts';
import { ChunkFeed } from './chunk-feed.ts';
import { LateLf } from './late-lf.ts';
import { notTracking, Tracker } from './tracker.ts';

const NO_BYTES: Bytes = /* @__PURE__ */ new Uint8Array(0);
/** Smaller arrays cost no less to make. */
const SMALLEST_JOIN = 64;
/** An array up to this size is not worth leaving for a smaller one. */
const LARGEST_IDLE = 65_536;

/** Whoever runs a decoder over the window, and takes over these steps of its reads meanwhile. */
export interface Borrower {
  /** The error for a read that needs `size` bytes and finds fewer. */
  tooFew(size: number): Error;
  /** A read would make do with fewer than `size` bytes. Throws if more may come. */
  noteShortRead(size: number): void;
}

function reentered(): TypeError {
  return new TypeError('decode must read from its input, not from the reader');
}

function withEnding(
  options: TextEncoding | ReadLineOptions | undefined,
  ending: LineEnding,
): ReadLineOptions {
  if (typeof options !== 'object' || !options) return { encoding: options, ending };
  return { encoding: options.encoding, ending: options.ending ?? ending };
}

/**
 * The unconsumed bytes of a stream, side by side in `data` from `pos` to `end`. `data` is the
 * source's own chunk wherever it can be. Bytes that span chunks are joined in an array that is only
 * ever added to, so a view of the window never changes. Nothing here waits.
 */
export class StreamWindow extends ReadableBuf {
  declare data: Bytes;
  declare pos: number;
  declare end: number;
  declare base: number;
  declare dataView: DataView | undefined;
  /** Changes whenever the bytes at a position may have become other ones. */
  revision = 0;
  /** Where in `data` the message starts that is being read: `at` cannot reach further back. */
  messageStart = 0;
  readonly feed: ChunkFeed;
  /** Not a subclass, as a fifth kind of `ReadableBuf` would slow the reads of all the others. */
  borrower: Borrower | undefined;
  override textSlicer: TextSlicer | undefined = undefined;
  /** The window ends with the first `#used` bytes of this chunk, or with the last of those. */
  #chunk = NO_BYTES;
  #used = 0;
  // These two getters of `data` cost more than making the view does.
  #buffer = NO_BYTES.buffer;
  #byteOffset = 0;
  #tracker: Tracker | undefined;
  #trackedTo = 0;
  #closed = false;
  readonly #ending: LineEnding;

  /** `ending` is the default of `readLine`. */
  constructor(source: SourceReader, ending: LineEnding = 'any') {
    super();
    this.#ending = ending;
    this.feed = new ChunkFeed(source);
  }

  /** The offset in the stream of the next byte. */
  get position(): number {
    return this.pos - this.base;
  }

  override get offset(): number {
    return this.pos - this.messageStart;
  }

  override readLine(options?: TextEncoding | ReadLineOptions): string {
    return super.readLine(this.#ending === 'any' ? options : withEnding(options, this.#ending));
  }

  /** A call on the reader would move the bytes from under a decoder, which may have to rewind. */
  throwIfBorrowed(): void {
    if (this.borrower !== undefined) throw reentered();
  }

  /** The next `size` bytes, which must be there, unconsumed. */
  view(size: number): Bytes {
    return new Uint8Array(this.#buffer, this.#byteOffset + this.pos, size);
  }

  /** Consumes `size` bytes, which must be there, and `trailing` more. */
  consume(size: number, trailing = 0): Bytes {
    const bytes = this.view(size);
    this.pos += size + trailing;
    return bytes;
  }

  /** Whether the window holds `size` bytes, after taking in what is at hand. */
  fill(size: number): boolean {
    while (this.end - this.pos < size) if (!this.#extend(size, Infinity)) return false;
    return true;
  }

  /** Takes in more bytes, for a search. False if none is at hand. */
  grow(): boolean {
    return this.#extend(2 * this.readableBytes + SMALLEST_JOIN, Infinity);
  }

  /** A plain read: it takes no more than `max` from the source. */
  takeUpTo(max: number): Bytes | null | undefined {
    this.throwIfBorrowed();
    if (this.pos === this.end && !this.#extend(1, max)) return this.atEnd() ? null : undefined;
    return this.consume(Math.min(max, this.readableBytes));
  }

  /** Consumes up to `max` bytes, if they are in the window or need not be fetched. Returns how many. */
  seek(max: number): number {
    if (this.pos < this.end) {
      const count = Math.min(max, this.readableBytes);
      this.pos += count;
      return count;
    }
    if (this.#tracker || this.#used !== this.#chunk.length) return 0;
    const count = this.feed.seek(max);
    this.base -= count;
    return count;
  }

  /**
   * Says why `fill` or `grow` failed: true at the end, false if more may come. Throws the source's
   * error, or `LostDataError` at a gap, which it passes along with the bytes before it.
   */
  atEnd(): boolean {
    if (this.feed.gap === 0) return this.feed.checkEnded();
    const error = this.lostData();
    this.pos = this.end;
    this.passGap(Infinity);
    throw error;
  }

  /** `atEnd` for a peek: a gap stays where it is. */
  peekAtEnd(): boolean {
    if (this.feed.gap === 0) return this.feed.checkEnded();
    throw this.lostData();
  }

  /** The error for up to `max` bytes of the gap that comes next. */
  lostData(max: number = Infinity): LostDataError {
    const lost = Math.min(max, this.feed.gap);
    const message = `${lost} bytes were lost at offset ${this.end - this.base}`;
    return new LostDataError(message, { lost, partial: this.view(this.readableBytes) });
  }

  /** Passes up to `max` bytes of the gap that comes next. Returns how many. */
  passGap(max: number): number {
    const count = Math.min(max, this.feed.gap);
    this.feed.gap -= count;
    this.base -= count;
    return count;
  }

  /** No whole code unit follows a CR yet. If that is `lf`, it is consumed as if along with the CR. */
  consumeLateLf(lf: Bytes): void {
    const tracker = this.#tracker;
    const onHidden = (): void => {
      this.base -= lf.length;
      if (!tracker || tracker !== this.#tracker) return;
      this.#moveTo(this.data, this.pos, this.end);
      tracker.follow(lf, 0, lf.length);
    };
    if (this.readableBytes > 0) this.returnToFeed();
    this.feed.expect(new LateLf(lf, onHidden));
  }

  /** Before a wait: lets go of a large array, such as that of a long line, if little of it is left. */
  trim(): void {
    const held = this.readableBytes;
    if (this.data.length <= Math.max(LARGEST_IDLE, 8 * held)) return;
    this.feed.unshift(this.#chunk.subarray(this.#used));
    this.#chunk = NO_BYTES;
    this.#used = 0;
    this.#moveTo(this.view(held).slice(), 0, held);
  }

  /** Puts `bytes` in front, and moves the position back. */
  unshift(bytes: Bytes): void {
    this.returnToFeed();
    this.feed.unshift(bytes);
    this.base += bytes.length;
    this.#tracker?.follow(bytes, bytes.length, 0);
  }

  /** Empties the window, losing nothing. */
  returnToFeed(): void {
    if (!this.#closed) this.throwIfBorrowed();
    const held = this.readableBytes;
    const inChunk = Math.min(held, this.#used);
    this.feed.unshift(this.#chunk.subarray(this.#used - inChunk));
    this.feed.unshift(this.view(held - inChunk));
    this.#chunk = NO_BYTES;
    this.#used = 0;
    this.#moveTo(NO_BYTES, 0, 0);
    this.revision++;
  }

  track(limit: number): void {
    this.#tracker = new Tracker(limit);
    this.#trackedTo = this.pos;
  }

  stopTrack(): Bytes {
    const tracker = this.#tracker;
    if (!tracker) throw notTracking();
    this.#tracker = undefined;
    tracker.follow(this.data, this.#trackedTo, this.pos);
    return tracker.finish();
  }

  close(): Promise<void> {
    this.#closed = true;
    this.returnToFeed();
    return this.feed.close();
  }

  protected override checkOpen(): void {
    if (this.#closed) throw closedError('reader');
    super.checkOpen();
  }

  protected override tooFew(what: string, size: number): Error {
    return this.borrower?.tooFew(size) ?? super.tooFew(what, size);
  }

  protected override noteShortRead(size: number): void {
    this.borrower?.noteShortRead(size);
  }

  /** Adds at least a byte, and copies only until the window holds `wanted`. */
  #extend(wanted: number, max: number): boolean {
    if (this.#used > this.#chunk.length) checkBytes('A chunk', this.#chunk, this.#used);
    if (this.#used === this.#chunk.length) {
      const next = this.feed.next(max);
      if (!next) return false;
      this.#chunk = next;
      this.#used = 0;
    }
    const chunk = this.#chunk;
    const held = this.readableBytes;
    if (held <= this.#used) {
      this.#moveTo(chunk, this.#used - held, chunk.length);
      this.#used = chunk.length;
      return true;
    }
    const count = Math.min(wanted - held, chunk.length - this.#used);
    // A source's chunk has no room after `end`, so it is never written to.
    if (this.end + count > this.data.length) {
      const joined = new Uint8Array(Math.max(2 * (held + count), SMALLEST_JOIN));
      joined.set(this.view(held));
      this.#moveTo(joined, 0, held);
    }
    this.data.set(chunk.subarray(this.#used, (this.#used += count)), this.end);
    this.end += count;
    return true;
  }

  #moveTo(data: Bytes, pos: number, end: number): void {
    this.#tracker?.follow(this.data, this.#trackedTo, this.pos);
    this.#trackedTo = this.messageStart = pos;
    this.base += pos - this.pos;
    this.setWindow(data, pos, end);
    this.#buffer = data.buffer;
    this.#byteOffset = data.byteOffset;
  }
}
