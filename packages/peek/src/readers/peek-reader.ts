import type { Needle, ReadableBuf } from '@x/bytebuf';
import { needleBytes } from '@x/bytebuf/internal';
import {
  type Bytes,
  type IterateOptions,
  type Source,
  type SourceReader,
  toReadableStream,
  toReader,
  UnexpectedEndError,
  type WaitOptions,
} from '@x/core';
import {
  checkBytes,
  checkInteger,
  checkLimit,
  isInterruption,
  iterate,
  overLimit,
  SerialReader,
  type Turn,
} from '@x/core/internal';
import { DEFAULT_LIMIT } from '../default-limit.ts';
import type { Decoder } from '../messages/decoder-run.ts';
import {
  defaultMessageFormat,
  type MessageFormat,
  messageFormat,
  type MessageOptions,
} from '../messages/message-format.ts';
import { type Boxed, Messages, unbox } from '../messages/messages.ts';
import { prefixList } from '../prefixes.ts';
import { CountedExtent } from '../sections/counted-extent.ts';
import { DelimitedExtent } from '../sections/delimited-extent.ts';
import type { Extent } from '../sections/extent.ts';
import { Section } from '../sections/section.ts';
import {
  delimiterBytes,
  hasExactly,
  peekBytes,
  peekPrefix,
  takeByte,
  takeUntil,
} from '../steps/bytes.ts';
import { codePointPeek, takeCodePoint } from '../steps/code-points.ts';
import { type FrameFormat, frameFormat, type FrameOptions, takeFrame } from '../steps/frames.ts';
import {
  type LineFormat,
  lineFormat,
  type LineOptions,
  type TextOptions,
} from '../text/line-format.ts';
import { LineSplitter } from '../text/line-splitter.ts';
import { TextLines } from '../text/text-lines.ts';
import { LastRead } from '../window/last-read.ts';
import { ScanMemo } from '../window/scan-memo.ts';
import { SEEK } from '../window/seek.ts';
import { type Step, StepRunner } from '../window/step-runner.ts';
import { StreamWindow } from '../window/stream-window.ts';

/** Options of a {@link PeekReader}. A call can override those for lines, frames and messages. */
export interface PeekReaderOptions extends TextOptions, FrameOptions, MessageOptions {
  /** The most bytes in a peek, an exact or delimited read, or a tracked range. Default 64 MiB. */
  maxLookAhead?: number | undefined;
}

/**
 * A Reader that can look ahead, and read exact lengths, lines, frames, messages and sections. Its results do not
 * depend on how the source is chunked, and a call that fails or is cancelled consumes nothing.
 *
 * A `try…` method gives `undefined` where its namesake would wait. Bytes that have been looked at
 * stay in this reader until `handBack`. At a gap in a captured stream, a read throws
 * `LostDataError` and passes the gap, with the bytes that it cut short; a peek throws and stays.
 *
 * @example
 * ```ts
 * import { PeekReader } from '@x/peek';
 *
 * const reader = new PeekReader(new Blob(['SIZE 5\r\nhello']));
 * if (await reader.startsWith('SIZE ')) {
 *   const header = await reader.readLine();
 *   console.log(await reader.readExactly(Number(header?.slice(5))));
 * }
 * ```
 */
export class PeekReader extends SerialReader {
  readonly #lineFormat: LineFormat;
  readonly #frameFormat: FrameFormat;
  readonly #messageFormat: MessageFormat;
  readonly #maxLookAhead: number;
  readonly #window: StreamWindow;
  readonly #steps: StepRunner;
  readonly #splitter: LineSplitter;
  readonly #text: TextLines;
  readonly #messages: Messages;
  readonly #lastByte: LastRead;
  readonly #lastRune: LastRead;
  readonly #delimiterMemo: ScanMemo;
  /** Encoding a delimiter costs more than a small section does. */
  #lastDelimiter: { readonly given: Needle; readonly bytes: Uint8Array } | undefined;

  constructor(source: Source, options: PeekReaderOptions = {}) {
    super();
    this.#lineFormat = lineFormat(options);
    this.#frameFormat = frameFormat(options);
    this.#messageFormat = messageFormat(options, defaultMessageFormat(this.#lineFormat.copyLines));
    const { maxLookAhead = DEFAULT_LIMIT } = options;
    this.#maxLookAhead = checkLimit('maxLookAhead', maxLookAhead);
    const window = (this.#window = new StreamWindow(toReader(source), this.#lineFormat.ending));
    this.#steps = new StepRunner(window, this.queue);
    this.#splitter = new LineSplitter(window);
    this.#text = new TextLines(window, this.#splitter);
    this.#messages = new Messages(window);
    this.#lastByte = new LastRead(window);
    this.#lastRune = new LastRead(window);
    this.#delimiterMemo = new ScanMemo(window);
  }

  /** How many bytes have been consumed, counting those lost in gaps. A peek does not move it. */
  get position(): number {
    return this.#window.position;
  }

  /** The next `length` bytes, unconsumed: fewer only at the end. Do not change them. */
  peek(length: number, options?: WaitOptions): Promise<Bytes> {
    return this.#steps.run(options, () => peekBytes(this.#window, this.#checkLength(length)));
  }

  /** `peek` without waiting. */
  tryPeek(length: number): Bytes | undefined {
    this.#checkLength(length);
    return this.#steps.mayTry() ? peekBytes(this.#window, length) : undefined;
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
    return this.#steps.run(options, () =>
      peekPrefix(this.#window, list, () => this.#window.peekAtEnd()),
    );
  }

  /**
   * Waits for `length` bytes, then lends the reading half of a `ByteBuf` over at least those. What
   * is read from it is consumed. It expires when this reader next waits or makes a section.
   *
   * @throws UnexpectedEndError if the source ends first. The bytes remain.
   */
  require(length: number, options?: WaitOptions): Promise<ReadableBuf> {
    return this.#steps.run(options, () => this.#require(this.#checkLength(length)));
  }

  /** `require` without waiting. */
  tryRequire(length: number): ReadableBuf | undefined {
    this.#checkLength(length);
    return this.#steps.mayTry() ? this.#require(length) : undefined;
  }

  /**
   * Reads `length` bytes, with no copy if they lie in one chunk.
   *
   * @throws UnexpectedEndError if the source ends first. The bytes remain.
   */
  readExactly(length: number, options?: WaitOptions): Promise<Bytes> {
    return this.#steps.run(options, () =>
      this.#require(this.#checkLength(length))?.consume(length),
    );
  }

  /** `readExactly` without waiting. */
  tryReadExactly(length: number): Bytes | undefined {
    this.#checkLength(length);
    return this.#steps.mayTry() ? this.#require(length)?.consume(length) : undefined;
  }

  /** `readExactly` into all of `target`, which is not touched unless the read succeeds. */
  async readExactlyInto(target: Uint8Array, options?: WaitOptions): Promise<void> {
    checkBytes('target', target);
    await this.#steps.run(options, () => this.#require(target.length)?.readInto(target));
  }

  /** Reads a byte, or gives `null` at the end. */
  readByte(options?: WaitOptions): Promise<number | null> {
    return this.#steps.run(options, () => takeByte(this.#window, this.#lastByte));
  }

  /** `readByte` without waiting. */
  tryReadByte(): number | null | undefined {
    return this.#steps.mayTry() ? takeByte(this.#window, this.#lastByte) : undefined;
  }

  /** Takes back a `readByte`, also after a peek. False if that was not the last thing consumed. */
  unreadByte(): boolean {
    this.queue.throwIfClosed();
    return !this.#steps.hasChores && this.#lastByte.undo();
  }

  /**
   * Passes over `length` bytes without holding them, counting those lost in gaps. Unlike any other
   * call it consumes as it goes: if it is cancelled or meets the end, `error.bytesRead` says how far
   * it got. It seeks in a reader of a `SharedSource`, also through a section.
   *
   * @throws UnexpectedEndError if the source ends first.
   */
  async skip(length: number, options?: WaitOptions): Promise<void> {
    checkInteger('length', length);
    const extent = new CountedExtent(this.#window, length, 'The skip');
    try {
      await this.#steps.run(options, () => extent.skip());
    } catch (error) {
      const counts = isInterruption(error) || error instanceof UnexpectedEndError;
      throw counts ? Object.assign(error, { bytesRead: extent.passed }) : error;
    }
  }

  /**
   * A Reader of the next `length` bytes, or with `Infinity` of all that are left. It gives them as
   * they come, uncopied, and throws `UnexpectedEndError` if the source ends first.
   *
   * Closing it leaves this reader open, whose next call skips what is left of it. After that a read
   * of the section is a `ClosedError`, unless nothing was left.
   *
   * @example
   * ```ts
   * import { PeekReader } from '@x/peek';
   *
   * const reader = new PeekReader(['5\nhel', 'lo3\nbye']);
   * for await (const size of reader.lines()) {
   *   console.log(await new PeekReader(reader.section(Number(size))).readLine()); // hello, bye
   * }
   * ```
   */
  section(length: number): SourceReader {
    const extent = new CountedExtent(this.#window, checkLimit('length', length), 'The section');
    return this.#openSection(extent);
  }

  /**
   * A `section` of the bytes up to `delimiter`, which is consumed and not delivered. It holds back
   * only a tail that might begin the delimiter, which may have up to 256 bytes.
   */
  sectionUntil(delimiter: Needle): SourceReader {
    if (typeof delimiter !== 'string' || delimiter !== this.#lastDelimiter?.given) {
      // A copy, as the caller may change its array before the section has been read.
      this.#lastDelimiter = { given: delimiter, bytes: new Uint8Array(delimiterBytes(delimiter)) };
    }
    return this.#openSection(new DelimitedExtent(this.#window, this.#lastDelimiter.bytes));
  }

  /** @internal */
  [SEEK](max: number): number {
    return this.#steps.mayTry() ? this.#window.seek(max) : 0;
  }

  /**
   * Reads up to and including `delimiter`, or gives `null` if no bytes are left.
   *
   * @throws UnexpectedEndError if bytes are left but no delimiter. They remain.
   */
  readUntil(delimiter: Needle, options?: WaitOptions): Promise<Bytes | null> {
    return this.#steps.run(options, () => this.#takeUntil(delimiter));
  }

  /** `readUntil` without waiting. */
  tryReadUntil(delimiter: Needle): Bytes | null | undefined {
    return this.#steps.mayTry() ? this.#takeUntil(delimiter) : undefined;
  }

  /**
   * Reads a line without its ending, by default LF or CRLF, or gives `null` at the end.
   *
   * @throws UnexpectedEndError under `requireEnding`, if the last line has none. It remains.
   */
  readLineBytes(options?: LineOptions & WaitOptions): Promise<Bytes | null> {
    return this.#steps.run(options, () =>
      this.#splitter.takeBytes(lineFormat(options, this.#lineFormat)),
    );
  }

  /** `readLineBytes` without waiting. */
  tryReadLineBytes(options?: LineOptions): Bytes | null | undefined {
    const format = lineFormat(options, this.#lineFormat);
    return this.#steps.mayTry() ? this.#splitter.takeBytes(format) : undefined;
  }

  /**
   * Reads a line of text without its ending, by default LF, CRLF or CR, or gives `null` at the end.
   * A BOM before the first line that is read this way sets the encoding, unless `bom` is false.
   *
   * After a CR it waits up to 20 ms for an LF, so a peer that ends its lines in CR alone gets its
   * answer. An LF that comes later is hidden from every read, and counts in `position` from then on.
   * It waits without that bound after a line that ended in CRLF.
   *
   * @throws DecodeError for invalid bytes. The line remains, to be read with other options.
   */
  readLine(options?: TextOptions & WaitOptions): Promise<string | null> {
    return this.#steps.run(options, () => this.#text.next(lineFormat(options, this.#lineFormat)));
  }

  /** `readLine` without waiting. */
  tryReadLine(options?: TextOptions): string | null | undefined {
    const format = lineFormat(options, this.#lineFormat);
    return this.#steps.mayTry() ? this.#text.next(format) : undefined;
  }

  /** Iterates over `readLine`. Other reads may come between its steps. */
  lines(options?: TextOptions & IterateOptions): AsyncIterableIterator<string> {
    const format = lineFormat(options, this.#lineFormat);
    return this.#iterate(options, () => this.#text.next(format));
  }

  /** The same lines as `lines`, faster: each step gives one or more that have arrived. */
  lineBatches(options?: TextOptions & IterateOptions): AsyncIterableIterator<string[]> {
    const format = lineFormat(options, this.#lineFormat);
    return this.#iterate(options, () => this.#text.nextBatch(format));
  }

  /**
   * Reads a length and gives that many bytes, or `null` at the end.
   *
   * @throws UnexpectedEndError if the source ends inside the frame. Its bytes remain.
   */
  readFrame(options?: FrameOptions & WaitOptions): Promise<Bytes | null> {
    return this.#steps.run(options, () =>
      takeFrame(this.#window, frameFormat(options, this.#frameFormat)),
    );
  }

  /** `readFrame` without waiting. */
  tryReadFrame(options?: FrameOptions): Bytes | null | undefined {
    const format = frameFormat(options, this.#frameFormat);
    return this.#steps.mayTry() ? takeFrame(this.#window, format) : undefined;
  }

  /** Iterates over `readFrame`. Other reads may come between its steps. */
  frames(options?: FrameOptions & IterateOptions): AsyncIterableIterator<Bytes> {
    const format = frameFormat(options, this.#frameFormat);
    return this.#iterate(options, () => takeFrame(this.#window, format));
  }

  /**
   * Reads what `decode` makes of the next bytes, or gives `null` at the end. When a read in `decode`
   * runs short, this rewinds, waits and runs it again, so a message is consumed whole or not at all.
   * If it is cancelled, the next call gets its message: match replies to requests in one read loop.
   *
   * @throws UnexpectedEndError if the source ends inside the message. Its bytes remain, as they do
   * after an error of `decode` and after a `LimitError` for `maxMessageLength`.
   *
   * @example
   * ```ts
   * import { PeekReader, type ReadableBuf } from '@x/peek';
   *
   * const entry = (input: ReadableBuf) => ({ id: input.readUint16(), name: input.readLine() });
   * const reader = new PeekReader([Uint8Array.of(0, 7), 'se', 'ven\n']);
   * console.log(await reader.readMessage(entry, { timeout: 1000 })); // { id: 7, name: 'seven' }
   * ```
   */
  readMessage<T>(decode: Decoder<T>, options?: MessageOptions & WaitOptions): Promise<T | null> {
    const next = this.#steps.runEagerly(options, () =>
      this.#messages.next(decode, this.#forMessages(decode, options)),
    );
    return next instanceof Promise ? next.then(unbox) : Promise.resolve(unbox(next));
  }

  /**
   * `readMessage` without waiting. Each call that finds new bytes runs `decode` over all of the
   * message so far. Past 1 MiB those runs are spaced out, and a whole message may give `undefined`:
   * go on with `readMessage`.
   */
  tryReadMessage<T>(decode: Decoder<T>, options?: MessageOptions): T | null | undefined {
    const format = this.#forMessages(decode, options);
    const next = this.#steps.mayTry() ? this.#messages.next(decode, format) : undefined;
    return next && next.message;
  }

  /** `readMessage` that consumes nothing. Nor need `decode`. */
  async peekMessage<T>(
    decode: Decoder<T>,
    options?: MessageOptions & WaitOptions,
  ): Promise<T | null> {
    const format = { ...this.#forMessages(decode, options), consumes: false };
    return unbox(await this.#steps.run(options, () => this.#messages.next(decode, format)));
  }

  /** Iterates over `readMessage`. A message may be `null`. Other reads may come between its steps. */
  messages<T>(
    decode: Decoder<T>,
    options?: MessageOptions & IterateOptions,
  ): AsyncIterableIterator<T> {
    const format = this.#forMessages(decode, options);
    const step = (): Boxed<T> | null | undefined => this.#messages.next(decode, format);
    return iterate(
      this,
      () => this.#steps.runEagerly(options, step),
      options,
      ({ message }) => message,
    );
  }

  /** The same messages as `messages`, faster: each step gives one or more that have arrived. */
  messageBatches<T>(
    decode: Decoder<T>,
    options?: MessageOptions & IterateOptions,
  ): AsyncIterableIterator<T[]> {
    const format = this.#forMessages(decode, options);
    return this.#iterate(options, () => this.#messages.nextBatch(decode, format));
  }

  /**
   * Reads a code point of UTF-8, whatever `encoding` is, or gives `null` at the end. Invalid bytes
   * give U+FFFD exactly where `TextDecoder` does. A BOM is U+FEFF.
   */
  readCodePoint(options?: WaitOptions): Promise<number | null> {
    return this.#steps.run(options, () => takeCodePoint(this.#window, this.#lastRune));
  }

  /** `readCodePoint` without waiting. */
  tryReadCodePoint(): number | null | undefined {
    return this.#steps.mayTry() ? takeCodePoint(this.#window, this.#lastRune) : undefined;
  }

  /** The next `count` code points, unconsumed: fewer only at the end. */
  async peekCodePoints(count: number, options?: WaitOptions): Promise<number[]> {
    checkInteger('count', count);
    return this.#steps.run(options, codePointPeek(this.#window, count, this.#maxLookAhead));
  }

  /**
   * Takes back a `readCodePoint`, also after a peek. False if that was not the last thing consumed.
   */
  unreadCodePoint(): boolean {
    this.queue.throwIfClosed();
    return !this.#steps.hasChores && this.#lastRune.undo();
  }

  /** Starts, or starts again, to record the bytes that are consumed. */
  track(): void {
    this.queue.throwIfClosed();
    this.#window.track(this.#maxLookAhead);
  }

  /**
   * Ends the recording, and gives all bytes consumed since `track`, in whatever way.
   *
   * @throws LimitError if they were more than `maxLookAhead`, past which none are kept.
   */
  stopTrack(): Bytes {
    return this.#window.stopTrack();
  }

  /** The rest as a `ReadableStream`, peeked bytes included. Cancelling it closes this reader. */
  stream(): ReadableStream<Bytes> {
    return toReadableStream(this);
  }

  protected override innerReaders(): readonly SourceReader[] {
    return [this.#window.feed.source];
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    this.#window.feed.stopBreaks();
    return this.#steps.doChores() ? this.#window.takeUpTo(max) : undefined;
  }

  protected nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    return this.#steps.repeat(() => this.#window.takeUpTo(max), turn, max);
  }

  protected override keep(bytes: Bytes): void {
    const finish = (): true => {
      this.#window.unshift(bytes);
      return true;
    };
    this.#lastByte.forget();
    this.#lastRune.forget();
    // They belong in front of this reader's next byte, and not into an open section.
    if (this.#steps.hasChores) this.#steps.addChore({ finish });
    else finish();
  }

  protected override closeSource(): Promise<void> {
    this.#lastByte.forget();
    return this.#window.close();
  }

  protected override async handBackSource(turn: Turn): Promise<number> {
    if (this.#steps.hasChores) await this.#steps.repeat(() => true, turn);
    this.#window.returnToFeed();
    return this.#window.feed.handBack(turn);
  }

  #openSection(extent: Extent): SourceReader {
    const section = new Section(this.#steps, extent);
    this.#steps.addChoreInTurn(section);
    return section;
  }

  #iterate<T>(options: IterateOptions | undefined, step: Step<T | null>): AsyncIterableIterator<T> {
    return iterate(this, () => this.#steps.runEagerly(options, step), options);
  }

  #forMessages(decode: Decoder<unknown>, options: MessageOptions | undefined): MessageFormat {
    this.#messages.check(decode);
    return messageFormat(options, this.#messageFormat);
  }

  #checkLength(length: number): number {
    checkInteger('length', length);
    if (length <= this.#maxLookAhead) return length;
    throw overLimit(`A look-ahead of ${length} bytes`, this.#maxLookAhead, 'maxLookAhead');
  }

  #require(length: number): StreamWindow | undefined {
    const window = this.#window;
    if (!hasExactly(window, length, 'The read')) return undefined;
    window.messageStart = window.pos;
    return window;
  }

  #takeUntil(delimiter: Needle): Bytes | null | undefined {
    return takeUntil(this.#window, this.#delimiterMemo, delimiter, this.#maxLookAhead);
  }
}
