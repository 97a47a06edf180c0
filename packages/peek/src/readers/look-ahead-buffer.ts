/// <reference lib="esnext.disposable" preserve="true" />
import { type Bytes, type Source, type SourceReader, toReader, type WaitOptions } from '@x/core';
import { checkBytes, checkInteger, SerialQueue, TimeSlice, type Turn } from '@x/core/internal';

function windowOf(sizeOrArray: number | Bytes): Bytes {
  if (typeof sizeOrArray !== 'object') return new Uint8Array(checkInteger('size', sizeOrArray, 1));
  checkBytes('array', sizeOrArray);
  checkInteger("The array's length", sizeOrArray.length, 1);
  return sizeOrArray;
}

/**
 * A window of fixed size that slides over a source, and never has taken more from it than fits.
 * Its views are lent: they expire at the next `peek` or `peekAll`, which may move the bytes.
 *
 * @example
 * ```ts
 * import { LookAheadBuffer } from '@x/peek';
 *
 * const window = new LookAheadBuffer(new Blob(['abcdef']), 4);
 * while ((await window.peekAll()).length > 0) {
 *   console.log(window.buffered);
 *   window.consume(1);
 * }
 * ```
 */
export class LookAheadBuffer implements AsyncDisposable {
  /** The whole of the memory behind the window: the caller's own array, if one was given. */
  readonly array: Bytes;
  readonly #source: SourceReader;
  readonly #queue = new SerialQueue('look-ahead buffer');
  #start = 0;
  #end = 0;
  #closing: Promise<void> | undefined;

  /** Takes the size of the window, or an array to keep it in. */
  constructor(source: Source, sizeOrArray: number | Bytes) {
    this.array = windowOf(sizeOrArray);
    this.#source = toReader(source);
  }

  /** A view of the bytes that have been taken from the source and not consumed. */
  get buffered(): Bytes {
    return this.#view(this.bufferedBytes);
  }

  /** How many those are. */
  get bufferedBytes(): number {
    return this.#end - this.#start;
  }

  /** The next `length` bytes, up to the size of the window: fewer only at the end. */
  async peek(length: number, options?: WaitOptions): Promise<Bytes> {
    checkInteger('length', length, 0, this.array.length);
    return this.#queue.runYielding(options, (turn) => this.#fill(length, turn));
  }

  /** Fills the window and gives all of it: less only at the end. */
  peekAll(options?: WaitOptions): Promise<Bytes> {
    return this.peek(this.array.length, options);
  }

  /** Drops the first `length` of the buffered bytes. */
  consume(length: number): void {
    this.#queue.throwIfClosed();
    this.#start += checkInteger('length', length, 0, this.bufferedBytes);
  }

  /** Drops all of the buffered bytes. */
  consumeAll(): void {
    this.consume(this.bufferedBytes);
  }

  /**
   * Puts the buffered bytes back into the source and lets go of it, as a reader's `handBack` does.
   *
   * @returns How many bytes the stream could not take back. Its next wrapper finds them.
   */
  async handBack(options?: WaitOptions): Promise<number> {
    if (this.#queue.closed) return 0;
    return this.#queue.run(options, (turn) => {
      this.#source.unread(this.buffered.slice());
      this.consumeAll();
      return this.#source.handBack(turn);
    });
  }

  /** Closes the source and rejects waiting calls with `ClosedError`. Can be repeated. */
  close(): Promise<void> {
    this.#queue.close();
    this.#start = this.#end = 0;
    return (this.#closing ??= this.#source.close());
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #fill(length: number, { signal }: Turn): Promise<Bytes> {
    const { array } = this;
    for (let timeSlice; this.bufferedBytes < length;) {
      if ((timeSlice ??= new TimeSlice()).isUp) await timeSlice.yield();
      const chunk = await this.#source.read({ signal, max: array.length - this.bufferedBytes });
      this.#queue.throwIfClosed();
      if (!chunk) break;
      if (this.#end + chunk.length > array.length) {
        array.copyWithin(0, this.#start, this.#end);
        this.#end -= this.#start;
        this.#start = 0;
      }
      array.set(chunk, this.#end);
      this.#end += chunk.length;
    }
    return this.#view(Math.min(length, this.bufferedBytes));
  }

  #view(length: number): Bytes {
    return new Uint8Array(this.array.buffer, this.array.byteOffset + this.#start, length);
  }
}
