/// <reference lib="esnext.disposable" preserve="true" />
import { type Bytes, onAbort, type Source, type WaitOptions } from '@x/core';
import {
  checkInteger,
  checkLimit,
  closedError,
  nextTurn,
  overLimit,
  SerialQueue,
  throwIfCancelled,
  TimeSlice,
  type Turn,
} from '@x/core/internal';
import { noop } from '../noop.ts';
import { lineFormat, type TextOptions } from '../text/line-format.ts';
import { type ForwardReader, type ForwardReaderOptions, StoreReader } from './forward-reader.ts';
import {
  type ReverseReader,
  type ReverseReaderOptions,
  ReverseStoreReader,
} from './reverse-reader.ts';
import {
  checkSharedSourceOptions,
  openStore,
  type SharedSourceOptions,
} from '../store/open-store.ts';
import type { RandomAccess } from '../store/random-access.ts';
import type { Store } from '../store/store.ts';
import { ForwardText } from './forward-text.ts';
import { type TextReader, toTextReader } from './text-reader.ts';
import { TEXT_SAMPLE_BYTES, type TextType, textTypeOf } from '../text/text-type.ts';

const DEFAULT_MAX_BYTES = 2 ** 30;

/** Options of {@link SharedSource.readAll}. */
export interface SharedReadAllOptions extends WaitOptions {
  /** A longer source is a `LimitError`. Default: 1 GiB. */
  maxBytes?: number | undefined;
}

/**
 * Any number of independent readers over one source, which is read once and only as far as one of
 * them needs. Calls may overlap, and one that waits holds up no other.
 *
 * A stream's error comes after the bytes before it, and stays. A failed read of a file, Blob or
 * random-access object is tried again by the next call. What is read from a byte array is a view
 * of it; all else is a copy. Close the source when done, to free its file and recycle its memory.
 *
 * @example
 * ```ts
 * import { SharedSource } from '@x/peek';
 *
 * await using shared = new SharedSource(new Blob(['first\nsecond\nlast\n']).stream());
 * console.log(await shared.textType()); // ascii
 * console.log(await shared.reverseReader().readLine()); // last
 * console.log(await shared.textReader().readLine()); // first
 * ```
 */
export class SharedSource implements AsyncDisposable {
  readonly #store: Store;
  readonly #leaveSignal: () => void;

  constructor(source: Source | RandomAccess, options: SharedSourceOptions = {}) {
    checkSharedSourceOptions(options);
    const store = (this.#store = openStore(source, options));
    const { signal } = options;
    this.#leaveSignal = onAbort(signal, () => {
      store.close(() => throwIfCancelled({ signal })).catch(noop);
    });
  }

  /** A new reader from the start, or from `options.start`. */
  reader(options: ForwardReaderOptions = {}): ForwardReader {
    return new StoreReader(this.#openStore(), options);
  }

  /** A new reader from the end, or from `options.end`. */
  reverseReader(options: ReverseReaderOptions = {}): ReverseReader {
    return new ReverseStoreReader(this.#openStore(), options);
  }

  /**
   * A new reader of the text from its start. A BOM tells UTF-7, UTF-8, UTF-16 and UTF-32 apart.
   * Text without one is in `options.encoding`, by default UTF-8: a code page is never guessed.
   */
  textReader(options: TextOptions = {}): TextReader {
    return toTextReader(new ForwardText(this.#openStore(), lineFormat(options)));
  }

  /** Like `textReader`, from the end. A Unicode character that `options.limit` cuts is left out. */
  reverseTextReader(options: ReverseReaderOptions = {}): TextReader {
    return toTextReader(new ReverseStoreReader(this.#openStore(), options));
  }

  /** Up to `length` bytes at `offset`: fewer only at the end, and none past it. */
  readAt(offset: number, length: number, options?: WaitOptions): Promise<Bytes> {
    return run(options, (turn) => {
      const end = checkInteger('offset', offset) + checkInteger('length', length);
      return this.#store.read(offset, end, turn);
    });
  }

  /** The whole source in one array. */
  readAll(options?: SharedReadAllOptions): Promise<Bytes> {
    return run(options, async (turn) => {
      const maxBytes = checkLimit('maxBytes', options?.maxBytes ?? DEFAULT_MAX_BYTES);
      const size = await this.#store.reach(maxBytes + 1, turn);
      if (size > maxBytes) throw overLimit('The source', maxBytes, 'maxBytes');
      return this.#store.read(0, size, turn);
    });
  }

  /** The size in bytes, for which a stream is read to its end. */
  size(options?: WaitOptions): Promise<number> {
    return run(options, (turn) => this.#store.reach(Infinity, turn));
  }

  /** Whether the source has no bytes at all. It waits only for the first. */
  isEmpty(options?: WaitOptions): Promise<boolean> {
    return run(options, async (turn) => (await this.#store.reach(1, turn)) === 0);
  }

  /** What the first 4,096 bytes look like to file(1), for which fewer than two are `'binary'`. */
  textType(options?: WaitOptions): Promise<TextType> {
    return run(options, async (turn) =>
      textTypeOf(await this.#store.read(0, TEXT_SAMPLE_BYTES, turn)),
    );
  }

  /** Closes the source, and rejects the calls of all readers with `ClosedError`. Can be repeated. */
  close(): Promise<void> {
    this.#leaveSignal();
    return this.#store.close(() => {
      throw closedError('shared source');
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #openStore(): Store {
    this.#store.throwIfClosed();
    return this.#store;
  }
}

/** Gives all the waits of `task` one signal, in a queue of its own so that it holds up no other. */
function run<T>(options: WaitOptions | undefined, task: (turn: Turn) => Promise<T>): Promise<T> {
  const result = new SerialQueue('shared source').run(options, task);
  return TimeSlice.ofTurn().isUp ? result.finally(nextTurn) : result;
}
