import type { Needle, ReadableBuf } from '@x/bytebuf';
import { checkCount, needleBytes } from '@x/bytebuf/internal';
import {
  type Bytes,
  type Source,
  type SourceReader,
  toReadableStream,
  toReader,
  type WaitOptions,
} from '@x/core';
import {
  checkBytes,
  checkInteger,
  isInterruption,
  overLimit,
  SerialReader,
  throwIfCancelled,
  type Turn,
} from '@x/core/internal';
import { prefixList } from '../prefixes.ts';
import { ChunkFeed } from '../window/chunk-feed.ts';
import { LastRead } from '../window/last-read.ts';
import { ScanMemo } from '../window/scan-memo.ts';
import { hasExactly, peekBytes, peekPrefix, skipBytes, takeUntil } from '../steps/bytes.ts';
import { StreamWindow } from '../window/stream-window.ts';

/** The half of `PeekReader` that deals in plain bytes, and the running of steps for both halves. */
export abstract class ByteReader extends SerialReader {
  protected readonly window: StreamWindow;
  protected readonly maxLookAhead: number;
  readonly #lastByte: LastRead;
  readonly #delimiterMemo: ScanMemo;

  constructor(source: Source, maxLookAhead: number) {
    super();
    this.window = new StreamWindow(new ChunkFeed(toReader(source)));
    this.maxLookAhead = maxLookAhead;
    this.#lastByte = new LastRead(this.window);
    this.#delimiterMemo = new ScanMemo(this.window);
  }

  /** How many bytes have been consumed, counting those lost in gaps. A peek does not move it. */
  get position(): number {
    return this.window.position;
  }

  /** The next `length` bytes, unconsumed: fewer only at the end. Do not change them. */
  peek(length: number, options?: WaitOptions): Promise<Bytes> {
    return this.run(options, () => peekBytes(this.window, this.#checkLength(length)));
  }

  /** `peek` without waiting. */
  tryPeek(length: number): Bytes | undefined {
    this.#checkLength(length);
    return this.mayTry() ? peekBytes(this.window, length) : undefined;
  }

  /** Whether `prefix` comes next, as soon as the bytes so far decide it. Consumes nothing. */
  async startsWith(prefix: Needle, options?: WaitOptions): Promise<boolean> {
    return (await this.matchPrefix([needleBytes('prefix', prefix)], options)) === 0;
  }

  /**
   * The index of the first of `prefixes` that comes next, or -1, as soon as the bytes so far decide
   * it. Consumes nothing.
   */
  async matchPrefix(prefixes: readonly Needle[], options?: WaitOptions): Promise<number> {
    const list = prefixList(prefixes);
    return this.run(options, () => peekPrefix(this.window, list, () => this.window.peekAtEnd()));
  }

  /**
   * Waits for `length` bytes, then lends the reading half of a `ByteBuf` over at least those. What
   * is read from it is consumed. It expires when this reader next waits.
   *
   * @throws UnexpectedEndError if the source ends first. The bytes remain.
   */
  require(length: number, options?: WaitOptions): Promise<ReadableBuf> {
    return this.run(options, () => this.#require(this.#checkLength(length)));
  }

  /** `require` without waiting. */
  tryRequire(length: number): ReadableBuf | undefined {
    this.#checkLength(length);
    return this.mayTry() ? this.#require(length) : undefined;
  }

  /**
   * Reads `length` bytes, with no copy if they lie in one chunk.
   *
   * @throws UnexpectedEndError if the source ends first. The bytes remain.
   */
  readExactly(length: number, options?: WaitOptions): Promise<Bytes> {
    return this.run(options, () => this.#require(this.#checkLength(length))?.consume(length));
  }

  /** `readExactly` without waiting. */
  tryReadExactly(length: number): Bytes | undefined {
    this.#checkLength(length);
    return this.mayTry() ? this.#require(length)?.consume(length) : undefined;
  }

  /** `readExactly` into all of `target`, which is not touched unless the read succeeds. */
  async readExactlyInto(target: Uint8Array, options?: WaitOptions): Promise<void> {
    checkBytes('target', target);
    await this.run(options, () => this.#require(target.length)?.readInto(target));
  }

  /** Reads a byte, or gives `null` at the end. */
  readByte(options?: WaitOptions): Promise<number | null> {
    return this.run(options, () => this.#takeByte());
  }

  /** `readByte` without waiting. */
  tryReadByte(): number | null | undefined {
    return this.mayTry() ? this.#takeByte() : undefined;
  }

  /** Takes back a `readByte`, also after a peek. False if that was not the last thing consumed. */
  unreadByte(): boolean {
    this.queue.throwIfClosed();
    return this.#lastByte.undo();
  }

  /**
   * Passes over `length` bytes without holding them, counting those lost in gaps. Unlike any other
   * call it consumes as it goes: if it is cancelled or meets the end, `error.bytesRead` says how far
   * it got.
   *
   * @throws UnexpectedEndError if the source ends first.
   */
  async skip(length: number, options?: WaitOptions): Promise<void> {
    checkInteger('length', length);
    const progress = { bytesRead: 0 };
    try {
      await this.run(options, () => skipBytes(this.window, length, progress));
    } catch (error) {
      throw isInterruption(error) ? Object.assign(error, progress) : error;
    }
  }

  /**
   * Reads up to and including `delimiter`, or gives `null` if no bytes are left.
   *
   * @throws UnexpectedEndError if bytes are left but no delimiter. They remain.
   */
  readUntil(delimiter: Needle, options?: WaitOptions): Promise<Bytes | null> {
    return this.run(options, () => this.#takeUntil(delimiter));
  }

  /** `readUntil` without waiting. */
  tryReadUntil(delimiter: Needle): Bytes | null | undefined {
    return this.mayTry() ? this.#takeUntil(delimiter) : undefined;
  }

  /** Starts, or starts again, to record the bytes that are consumed. */
  track(): void {
    this.queue.throwIfClosed();
    this.window.track(this.maxLookAhead);
  }

  /**
   * Ends the recording, and gives all bytes consumed since `track`, in whatever way.
   *
   * @throws LimitError if they were more than `maxLookAhead`, past which none are kept.
   */
  stopTrack(): Bytes {
    return this.window.stopTrack();
  }

  /** The rest as a `ReadableStream`, peeked bytes included. Cancelling it closes this reader. */
  stream(): ReadableStream<Bytes> {
    return toReadableStream(this);
  }

  /** Whether a step may run now, ahead of no other call. Throws if the reader is closed. */
  protected mayTry(): boolean {
    if (this.queue.idle) {
      if (this.window.feed.takesBreaks) this.#withoutBreaks();
      return true;
    }
    this.queue.throwIfClosed();
    return false;
  }

  /** Runs `step`, in its turn, until it gives something other than `undefined`. */
  protected run<T>(options: WaitOptions | undefined, step: () => T | undefined): Promise<T> {
    return Promise.resolve(this.runEagerly(options, step));
  }

  /** `run`, but a result that is at hand comes without a promise. */
  protected runEagerly<T>(
    options: WaitOptions | undefined,
    step: () => T | undefined,
  ): T | Promise<T> {
    try {
      throwIfCancelled(options);
      if (this.queue.idle) {
        const { feed } = this.window;
        feed.takesBreaks = true;
        // A signal outlives its call, so its timer is owed a turn in a series of short calls too. A
        // timeout must not run out in a break before the source has been asked.
        if (options?.signal === undefined || options.timeout !== undefined) feed.postponeBreak();
        const result = step();
        if (result !== undefined) return result;
      }
    } catch (error) {
      return Promise.reject(error);
    }
    return this.queue.run(options, (turn) => this.#repeat(step, turn));
  }

  protected override innerReaders(): readonly SourceReader[] {
    return [this.window.feed.source];
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    this.#withoutBreaks();
    return this.window.takeUpTo(max);
  }

  protected nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    return this.#repeat(() => this.window.takeUpTo(max), turn, max);
  }

  protected override keep(bytes: Bytes): void {
    this.#lastByte.forget();
    this.window.unshift(bytes);
  }

  protected override closeSource(): Promise<void> {
    this.#lastByte.forget();
    return this.window.close();
  }

  protected override handBackSource(turn: Turn): Promise<number> {
    this.window.returnToFeed();
    return this.window.feed.handBack(turn);
  }

  async #repeat<T>(step: () => T | undefined, turn: Turn, max?: number): Promise<T> {
    this.window.feed.takesBreaks = true;
    for (;;) {
      const result = step();
      if (result !== undefined) return result;
      this.window.trim();
      await this.window.feed.wait(turn, max);
      throwIfCancelled(turn);
    }
  }

  /** For a call that cannot wait, and is to get whatever is at hand. */
  #withoutBreaks(): void {
    const { feed } = this.window;
    feed.takesBreaks = false;
    feed.postponeBreak();
  }

  #checkLength(length: number): number {
    checkCount('length', length);
    if (length <= this.maxLookAhead) return length;
    throw overLimit(`A look-ahead of ${length} bytes`, this.maxLookAhead, 'maxLookAhead');
  }

  #require(length: number): StreamWindow | undefined {
    return hasExactly(this.window, length, 'The read') ? this.window : undefined;
  }

  #takeByte(): number | null | undefined {
    const { window } = this;
    if (!window.fill(1)) return window.atEnd() ? null : undefined;
    this.#lastByte.consume(1);
    return window.data[window.pos - 1];
  }

  #takeUntil(delimiter: Needle): Bytes | null | undefined {
    return takeUntil(this.window, this.#delimiterMemo, delimiter, this.maxLookAhead);
  }
}
