import type { Bytes, IterateOptions, Reader, ReadOptions, WaitOptions } from '@x/core';
import {
  checkInteger,
  checkLimit,
  iterate,
  SerialReader,
  throwIfCancelled,
  TimeSlice,
  type Turn,
} from '@x/core/internal';
import { BYTE_LINE_ENDS, onlyEnding } from '../charsets/line-ends.ts';
import {
  type LineFormat,
  lineFormat,
  type LineOptions,
  type TextOptions,
} from '../text/line-format.ts';
import type { Store } from '../store/store.ts';
import type { TextSteps } from './text-reader.ts';
import { ReverseLines } from './reverse-lines.ts';
import { ReverseText } from './reverse-text.ts';
import { ReverseWindow } from './reverse-window.ts';

/** Options of `SharedSource.reverseReader` and `reverseTextReader`. */
export interface ReverseReaderOptions extends TextOptions {
  /** The offset before which to begin. Default: the end of the source. */
  end?: number | undefined;
  /** Makes the source seem to start this many bytes before `end`, even if that cuts a line. */
  limit?: number | undefined;
  /** How many bytes to fetch at a time, and the most that `read` gives. Default: as the source's. */
  blockSize?: number | undefined;
}

/**
 * Reads a shared source from its end, which for a stream its first call waits for. It keeps the
 * Reader contract, but for the order of its bytes. Closing it leaves the source open.
 */
export interface ReverseReader extends Reader {
  /** The offset of the earliest byte consumed, at first the end. `undefined` before any read. */
  readonly position: number | undefined;
  /** The last unread block, with its bytes in forward order, or `null` at the start. */
  read(options?: ReadOptions): Promise<Bytes | null>;
  /** Iterates over blocks, with options. */
  values(options?: IterateOptions): AsyncIterableIterator<Bytes>;
  /** The last unread byte, or `null` at the start. */
  readByte(options?: WaitOptions): Promise<number | null>;
  /** `readByte` without waiting: `undefined` if it would have to. */
  tryReadByte(): number | null | undefined;
  /** The lines of `PeekReader.readLineBytes`, the last first, then `null`. */
  readLineBytes(options?: LineOptions & WaitOptions): Promise<Bytes | null>;
  /**
   * The lines of `PeekReader.readLine`, the last first, then `null`. The BOM at the start of the
   * source sets the encoding.
   *
   * @throws DecodeError for invalid bytes. The line remains, to be read with other options.
   */
  readLine(options?: TextOptions & WaitOptions): Promise<string | null>;
  /** Iterates over `readLine`. Other reads may come between its steps. */
  lines(options?: TextOptions & IterateOptions): AsyncIterableIterator<string>;
}

export class ReverseStoreReader extends SerialReader implements ReverseReader, TextSteps {
  readonly #store: Store;
  readonly #format: LineFormat;
  readonly #blockSize: number;
  readonly #window: ReverseWindow;
  readonly #lines: ReverseLines;
  #text: ReverseText | undefined;

  constructor(store: Store, options: ReverseReaderOptions) {
    super();
    this.#store = store;
    this.#format = lineFormat(options);
    this.#blockSize = checkInteger('blockSize', options.blockSize ?? store.blockSize, 1);
    this.#window = new ReverseWindow(store, {
      end: checkLimit('end', options.end ?? Infinity),
      limit: checkLimit('limit', options.limit ?? Infinity),
      blockSize: this.#blockSize,
    });
    this.#lines = new ReverseLines(this.#window);
  }

  get position(): number | undefined {
    return this.#window.floor === undefined ? undefined : this.#window.position;
  }

  readByte(options?: WaitOptions): Promise<number | null> {
    return this.queue.runYielding(options, (turn) => this.#repeat(() => this.#takeByte(), turn));
  }

  tryReadByte(): number | null | undefined {
    this.queue.throwIfClosed();
    this.#store.throwIfClosed();
    return this.queue.idle ? this.#takeByte() : undefined;
  }

  readLineBytes(options?: LineOptions & WaitOptions): Promise<Bytes | null> {
    return this.queue.runYielding(options, (turn) => {
      const format = lineFormat(options, this.#format);
      const ends = onlyEnding(BYTE_LINE_ENDS, format.ending);
      return this.#repeat(() => this.#lines.take(ends, 0, format, (line) => line), turn);
    });
  }

  readLine(options?: TextOptions & WaitOptions): Promise<string | null> {
    return this.#runText(options, (text) => text.takeLine(this.#lines));
  }

  readText(options?: WaitOptions): Promise<string | null> {
    return this.#runText(options, (text) => text.takeText());
  }

  lines(options?: TextOptions & IterateOptions): AsyncIterableIterator<string> {
    return iterate(this, () => this.readLine(options), options);
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    this.#store.throwIfClosed();
    const window = this.#window;
    if (window.length > 0) return window.take(Math.min(max, this.#blockSize, window.length));
    return window.exhausted ? null : undefined;
  }

  protected nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    return this.#repeat(() => this.pollChunk(max), turn);
  }

  protected override keep(bytes: Bytes): void {
    this.#window.unread(bytes);
  }

  #takeByte(): number | null | undefined {
    const window = this.#window;
    if (window.length > 0) return window.data[--window.length];
    return window.exhausted ? null : undefined;
  }

  #runText(
    options: (TextOptions & WaitOptions) | undefined,
    step: (text: ReverseText) => string | null | undefined,
  ): Promise<string | null> {
    return this.queue.runYielding(options, async (turn) => {
      const format = lineFormat(options, this.#format);
      if (!this.#text || !sameFormat(this.#text.decoding.format, format)) {
        this.#text = await ReverseText.open(this.#store, this.#window, format, turn);
      }
      const text = this.#text;
      return this.#repeat(() => step(text), turn);
    });
  }

  /** Runs `step`, with a larger window each time, until it gives something other than `undefined`. */
  async #repeat<T>(step: () => T | undefined, turn: Turn): Promise<T> {
    for (let timeSlice; ;) {
      this.#store.throwIfClosed();
      const result = step();
      if (result !== undefined) return result;
      if ((timeSlice ??= new TimeSlice()).isUp) await timeSlice.yield();
      throwIfCancelled(turn);
      await this.#window.extend(turn);
    }
  }
}

function sameFormat(a: LineFormat, b: LineFormat): boolean {
  return a === b || (Object.keys(a) as (keyof LineFormat)[]).every((key) => a[key] === b[key]);
}
