/// <reference lib="esnext.disposable" preserve="true" />
import { SerialQueue, type Turn } from '../cancel/serial-queue.ts';
import { throwIfCancelled } from '../cancel/wait.ts';
import type { Bytes, IterateOptions, ReadOptions, SourceReader, WaitOptions } from '../contract.ts';
import { checkAttached, detachedError, plainBytes, totalLength } from '../support/bytes.ts';
import { checkBytes, checkLimit } from '../support/check.ts';
import { iterate } from './iterate.ts';
import { type Origin, ORIGINS, originsOf } from './origins.ts';

/**
 * What all of our Readers share: argument checks, order, `max`, unread bytes, iteration and close.
 * It remembers neither an end nor an error: that is up to the subclass, or to its source.
 */
export abstract class OrderedReader implements SourceReader {
  /** Further waiting methods of a subclass go through this too. */
  protected readonly queue: SerialQueue = new SerialQueue('reader');
  /** The next chunk is last. */
  readonly #unread: Bytes[] = [];
  #closing: Promise<void> | undefined;

  /** A read that could not be served at once. If the queue is idle, `pollChunk` has been tried. */
  protected abstract readInTurn(max: number, options?: WaitOptions): Promise<Bytes | null>;

  /** The next chunk without waiting: `null` at the end, `undefined` if nothing is at hand. */
  protected pollChunk(_max: number): Bytes | null | undefined {
    return undefined;
  }

  /** Closes what lies underneath. Called once, by `close`. */
  protected closeSource(): Promise<void> | void {}

  /** Lets go of what lies underneath. Gives the count of bytes that it could not take back. */
  protected handBackSource(_turn: Turn): Promise<number> | number {
    return 0;
  }

  /** The Readers that this one reads. */
  protected innerReaders(): readonly SourceReader[] {
    return [];
  }

  /** Whether it has given all of a part of its source, as `limitReader` does, and left the rest. */
  protected hasLeftRest(): boolean {
    return this.innerReaders().some((inner) => OrderedReader.hasLeftRest(inner));
  }

  /** @internal */
  static hasLeftRest(reader: SourceReader): boolean {
    return reader instanceof OrderedReader && reader.hasLeftRest();
  }

  /** @internal */
  [ORIGINS](): Origin[] {
    return this.innerReaders().flatMap(originsOf);
  }

  read(options?: ReadOptions): Promise<Bytes | null> {
    let max = Infinity;
    try {
      throwIfCancelled(options);
      if (options?.max !== undefined) max = checkLimit('max', options.max, 1);
      const chunk = this.queue.idle ? this.takeChunk(max) : undefined;
      if (chunk !== undefined) return Promise.resolve(this.queue.deliver(chunk));
      // A source may answer on microtasks alone, as an async generator does.
      this.queue.yieldIfDue();
    } catch (error) {
      return Promise.reject(error);
    }
    return this.readInTurn(max, options);
  }

  tryRead(max: number = Infinity): Bytes | null | undefined {
    checkLimit('max', max, 1);
    if (this.queue.idle) return this.takeChunk(max);
    this.queue.throwIfClosed();
    return undefined;
  }

  unread(bytes: Uint8Array): void {
    checkBytes('bytes', bytes);
    if (bytes.length > 0 && !this.queue.closed) this.keep(plainBytes(bytes));
  }

  /** Stores unread bytes. Override it to pass them further down, where other wrappers find them. */
  protected keep(bytes: Bytes): void {
    this.#unread.push(bytes);
  }

  /** Whether `keep` has stored any bytes. */
  protected get hasKept(): boolean {
    return this.#unread.length > 0;
  }

  /** Gives up the bytes that `keep` has stored, in order. */
  protected takeKept(): Bytes[] {
    for (const chunk of this.#unread) checkAttached('A chunk', chunk);
    return this.#unread.splice(0).toReversed();
  }

  async handBack(options?: WaitOptions): Promise<number> {
    if (this.queue.closed) return 0;
    return this.queue.run(
      options,
      async (turn) => (await this.handBackSource(turn)) + totalLength(this.#unread),
    );
  }

  close(): Promise<void> {
    return this.closeBecause(undefined);
  }

  values(options?: IterateOptions): AsyncIterableIterator<Bytes> {
    return iterate(this, () => this.read(options), options);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<Bytes> {
    return this.values();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Like `close`, with a `cause` for the `ClosedError` of waiting and later reads. */
  protected closeBecause(cause: unknown): Promise<void> {
    return (this.#closing ??= this.#close(cause));
  }

  async #close(cause: unknown): Promise<void> {
    this.queue.close(cause);
    this.#unread.length = 0;
    await this.closeSource();
  }

  /** The next bytes, unread ones first, if there are any at hand. */
  protected takeChunk(max: number): Bytes | null | undefined {
    const chunk = this.#unread.pop() ?? this.pollChunk(max);
    if (chunk?.length !== 0) return chunk && this.cutChunk(chunk, max);
    // It stays, so that the rest cannot pass for the whole.
    this.#unread.push(chunk);
    throw detachedError('A chunk');
  }

  /** The first `max` bytes of `chunk`. The rest are unread. */
  protected cutChunk(chunk: Bytes, max: number): Bytes {
    if (chunk.length <= max) return chunk;
    this.keep(chunk.subarray(max));
    return chunk.subarray(0, max);
  }
}
