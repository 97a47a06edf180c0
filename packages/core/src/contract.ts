/// <reference lib="esnext.disposable" preserve="true" />

/** A plain `Uint8Array` over an `ArrayBuffer`: it fits `new Response(…)` without a cast. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** Taken by every call that can wait. */
export interface WaitOptions {
  /** Rejects the call with `AbortError`, or with `TimeoutError` if a timeout aborted it. */
  signal?: AbortSignal | undefined;
  /** Milliseconds for the whole call, after which it rejects with `TimeoutError`. */
  timeout?: number | undefined;
}

/** Options of {@link Reader.read}. */
export interface ReadOptions extends WaitOptions {
  /** The most bytes to return, 1 or more. The rest stay for the next read. */
  max?: number | undefined;
}

/** Options of a `for await` loop. `signal` and `timeout` apply to each step. */
export interface IterateOptions extends WaitOptions {
  /** Keeps the source open when the loop is left early. */
  preventCancel?: boolean | undefined;
}

/** Bytes that arrive over time. Leaving a `for await` early closes it. */
export interface Reader extends AsyncIterable<Bytes>, AsyncDisposable {
  /**
   * Gives at least one byte, or `null` at the end. Overlapping reads are served in order.
   * A cancelled read loses nothing and closes nothing. The bytes are the caller's to keep.
   */
  read(options?: ReadOptions): Promise<Bytes | null>;
  /** Closes the source and rejects waiting reads with `ClosedError`. Can be repeated. */
  close(): Promise<void>;
}

/** A destination for bytes. */
export interface Writer {
  /**
   * Writes all of `bytes`, which may be reused once the call settles. If it is cancelled,
   * `error.bytesWritten` says how many the sink was given, and no more follow.
   */
  write(bytes: Uint8Array, options?: WaitOptions): Promise<void>;
  /** Flushes, then finishes the sink. Can be repeated, also after being cancelled. */
  close(options?: WaitOptions): Promise<void>;
  /** Gives up: tears the sink down and rejects waiting calls with `ClosedError`. */
  abort(reason?: unknown): Promise<void>;
}

/** The Reader that these packages return: the contract, and what they all can do besides. */
export interface SourceReader extends Reader {
  /** `read` without waiting: `undefined` if nothing is at hand or another call is under way. */
  tryRead(max?: number): Bytes | null | undefined;
  /** Puts `bytes` in front of what the next read returns. They count as handed over. */
  unread(bytes: Uint8Array): void;
  /** Iterates over chunks, with options. */
  values(options?: IterateOptions): AsyncIterableIterator<Bytes>;
  /**
   * Lets go of the underlying stream without closing it, once earlier reads have settled: removes
   * listeners, releases the lock and puts unread bytes back. Reading again takes the stream again.
   *
   * @returns How many bytes the stream could not take back. They come first for this reader and
   * for any other wrapper of the same stream.
   */
  handBack(options?: WaitOptions): Promise<number>;
}

/** The Writer that these packages return. Disposal aborts it, unless it was closed. */
export interface SinkWriter extends Writer, AsyncDisposable {
  /**
   * Lets go of the underlying stream without finishing it, once earlier writes have settled:
   * removes listeners and releases the lock. Writing again takes the stream again.
   */
  handBack(options?: WaitOptions): Promise<void>;
}

/** A piece of a source. Strings are encoded as UTF-8. */
export type Chunk = ArrayBufferView | ArrayBuffer | string;

/** A stream that emits `'data'`, such as one of form-data, described without Node's types. */
interface NodeReadableLike {
  pipe(destination: never): unknown;
  pause(): unknown;
}

/** A request of superagent, which is sent when it is piped. */
interface PipeableRequest extends PromiseLike<unknown> {
  pipe(destination: never): unknown;
}

/** A `Response`, whether typed by the DOM, undici or node-fetch. */
interface ResponseLike {
  readonly body: unknown;
  readonly bodyUsed: boolean;
}

/**
 * Anything that bytes can be read from. A bare string is refused, as it may be meant as a path: use `fromText`.
 */
export type Source =
  | Reader
  | ReadableStream<Chunk>
  | NodeReadableLike
  | PipeableRequest
  | ResponseLike
  | Blob
  | AsyncIterable<Chunk | readonly Uint8Array[]>
  | (Iterable<Chunk | readonly Uint8Array[]> & object)
  | Uint8Array
  | ArrayBuffer;

/** A Node `Writable`, described without Node's types. */
interface NodeWritableLike {
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): boolean;
  end(): unknown;
  on(event: string, listener: () => void): unknown;
}

/** A `WritableStream`, whether typed by the DOM or by `node:stream/web`. */
interface WritableStreamLike {
  getWriter(): { write(chunk: Bytes): Promise<void> };
}

/** A writer of `node:stream/iter`. */
export interface IterableStreamWriter {
  write(chunk: Bytes): Promise<void>;
  end(): Promise<unknown>;
  fail(reason?: unknown): void;
}

/** A `ByteBuf` of `@x/bytebuf`. */
export interface ByteBufLike {
  readonly writerIndex: number;
  writeBytes(bytes: Uint8Array): unknown;
}

/** A `StringBuilder` of `@x/pool`. */
export interface StringBuilderLike {
  readonly length: number;
  appendBytes(bytes: Uint8Array): unknown;
  appendCodePoint(codePoint: number): unknown;
}

/**
 * Anything that bytes can be written to: a Writer, a Node `Writable`, a `WritableStream`, a
 * writer of `node:stream/iter`, a `ByteBuf` or a `StringBuilder`.
 */
export type Sink =
  | Writer
  | NodeWritableLike
  | WritableStreamLike
  | IterableStreamWriter
  | ByteBufLike
  | StringBuilderLike;
