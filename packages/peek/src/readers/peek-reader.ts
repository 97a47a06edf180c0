import type { Bytes, IterateOptions, Source, WaitOptions } from '@x/core';
import {
  checkInteger,
  checkLimit,
  checkOptions,
  decodeRune,
  iterate,
  RUNE_INCOMPLETE,
  runeCodePoint,
  runeSize,
} from '@x/core/internal';
import { DEFAULT_LIMIT } from '../default-limit.ts';
import { BYTE_LINE_ENDS } from '../charsets/line-ends.ts';
import {
  type LineFormat,
  lineFormat,
  type LineOptions,
  type TextOptions,
} from '../text/line-format.ts';
import { LineSplitter, SKIPPED } from '../text/line-splitter.ts';
import { TextLines } from '../text/text-lines.ts';
import { ByteReader } from './byte-reader.ts';
import { type FrameFormat, frameFormat, type FrameOptions, takeFrame } from '../steps/frames.ts';
import { LastRead } from '../window/last-read.ts';
import { codePointPeek, runeAt } from '../steps/bytes.ts';

/** Options of a {@link PeekReader}. A call can override those for lines, text and frames. */
export interface PeekReaderOptions extends TextOptions, FrameOptions {
  /** The most bytes in a peek, an exact or delimited read, or a tracked range. Default 64 MiB. */
  maxLookAhead?: number | undefined;
}

/**
 * A Reader that can look ahead, and read exact lengths, lines, frames and text. Its results do not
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
export class PeekReader extends ByteReader {
  readonly #lineFormat: LineFormat;
  readonly #frameFormat: FrameFormat;
  readonly #splitter = new LineSplitter(this.window);
  readonly #text = new TextLines(this.window, this.#splitter);
  readonly #lastRune = new LastRead(this.window);

  constructor(source: Source, options: PeekReaderOptions = {}) {
    checkOptions(options);
    const { maxLookAhead = DEFAULT_LIMIT } = options;
    const forLines = lineFormat(options);
    const forFrames = frameFormat(options);
    super(source, checkLimit('maxLookAhead', maxLookAhead));
    this.#lineFormat = forLines;
    this.#frameFormat = forFrames;
  }

  /**
   * Reads a line ended by LF or CRLF, without that, or gives `null` at the end. The last line need
   * not be ended.
   */
  readLineBytes(options?: LineOptions & WaitOptions): Promise<Bytes | null> {
    return this.run(options, () => this.#takeLineBytes(this.#forLines(options)));
  }

  /** `readLineBytes` without waiting. */
  tryReadLineBytes(options?: LineOptions): Bytes | null | undefined {
    const format = this.#forLines(options);
    return this.mayTry() ? this.#takeLineBytes(format) : undefined;
  }

  /**
   * Reads a line of text ended by LF, CRLF or CR, without that, or gives `null` at the end. A BOM
   * before the first line that is read this way sets the encoding.
   *
   * After a CR it waits up to 20 ms for an LF, so a peer that ends its lines in CR alone gets its
   * answer. An LF that comes later is hidden from every read, and counts in `position` from then on.
   * It waits without that bound after a line that ended in CRLF.
   *
   * @throws DecodeError for invalid bytes. The line remains, to be read with other options.
   */
  readLine(options?: TextOptions & WaitOptions): Promise<string | null> {
    return this.run(options, () => this.#text.next(this.#forLines(options)));
  }

  /** `readLine` without waiting. */
  tryReadLine(options?: TextOptions): string | null | undefined {
    const format = this.#forLines(options);
    return this.mayTry() ? this.#text.next(format) : undefined;
  }

  /** Iterates over `readLine`. Other reads may come between its steps. */
  lines(options?: TextOptions & IterateOptions): AsyncIterableIterator<string> {
    const format = this.#forLines(options);
    return this.#iterate(options, () => this.#text.next(format));
  }

  /** The same lines as `lines`, faster: each step gives one or more that have arrived. */
  lineBatches(options?: TextOptions & IterateOptions): AsyncIterableIterator<string[]> {
    const format = this.#forLines(options);
    return this.#iterate(options, () => this.#text.nextBatch(format));
  }

  /**
   * Reads a length and gives that many bytes, or `null` at the end.
   *
   * @throws UnexpectedEndError if the source ends inside the frame. Its bytes remain.
   */
  readFrame(options?: FrameOptions & WaitOptions): Promise<Bytes | null> {
    return this.run(options, () => takeFrame(this.window, this.#forFrames(options)));
  }

  /** `readFrame` without waiting. */
  tryReadFrame(options?: FrameOptions): Bytes | null | undefined {
    const format = this.#forFrames(options);
    return this.mayTry() ? takeFrame(this.window, format) : undefined;
  }

  /** Iterates over `readFrame`. Other reads may come between its steps. */
  frames(options?: FrameOptions & IterateOptions): AsyncIterableIterator<Bytes> {
    const format = this.#forFrames(options);
    return this.#iterate(options, () => takeFrame(this.window, format));
  }

  /**
   * Reads a code point of UTF-8, whatever `encoding` is, or gives `null` at the end. Invalid bytes
   * give U+FFFD exactly where `TextDecoder` does. A BOM is U+FEFF.
   */
  readCodePoint(options?: WaitOptions): Promise<number | null> {
    return this.run(options, () => this.#takeCodePoint());
  }

  /** `readCodePoint` without waiting. */
  tryReadCodePoint(): number | null | undefined {
    return this.mayTry() ? this.#takeCodePoint() : undefined;
  }

  /** The next `count` code points, unconsumed: fewer only at the end. */
  async peekCodePoints(count: number, options?: WaitOptions): Promise<number[]> {
    checkInteger('count', count);
    return this.run(options, codePointPeek(this.window, count, this.maxLookAhead));
  }

  /**
   * Takes back a `readCodePoint`, also after a peek. False if that was not the last thing consumed.
   */
  unreadCodePoint(): boolean {
    this.queue.throwIfClosed();
    return this.#lastRune.undo();
  }

  protected override keep(bytes: Bytes): void {
    this.#lastRune.forget();
    super.keep(bytes);
  }

  #forLines(options: TextOptions | undefined): LineFormat {
    if (options === undefined) return this.#lineFormat;
    checkOptions(options);
    return lineFormat(options, this.#lineFormat);
  }

  #forFrames(options: FrameOptions | undefined): FrameFormat {
    if (options === undefined) return this.#frameFormat;
    checkOptions(options);
    return frameFormat(options, this.#frameFormat);
  }

  #iterate<T>(
    options: IterateOptions | undefined,
    step: () => T | null | undefined,
  ): AsyncIterableIterator<T> {
    return iterate(this, () => this.runEagerly(options, step), options);
  }

  #takeLineBytes({ maxLineLength, skipLongLines }: LineFormat): Bytes | null | undefined {
    const splitter = this.#splitter;
    for (;;) {
      const length = splitter.next(BYTE_LINE_ENDS, maxLineLength, skipLongLines);
      if (typeof length !== 'number') return length;
      if (length !== SKIPPED) return this.window.consume(length, splitter.endSize);
    }
  }

  #takeCodePoint(): number | null | undefined {
    const { window } = this;
    let rune = runeAt(window, 0);
    if (rune === RUNE_INCOMPLETE) {
      if (!window.atEnd()) return undefined;
      if (window.readableBytes === 0) return null;
      rune = decodeRune(window.data, window.pos, window.end, true);
    }
    this.#lastRune.consume(runeSize(rune));
    return runeCodePoint(rune);
  }
}
