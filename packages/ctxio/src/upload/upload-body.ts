/// <reference lib="esnext.disposable" preserve="true" />
import type { Bytes, Source, SourceReader, WaitOptions } from '@x/core';
import { checkInteger, checkOptional, checkOptions } from '@x/core/internal';
import { toFetchBody } from './fetch-body.ts';
import { checkRequest, type NodeRequestLike, sendToRequest } from './node-request.ts';
import { UploadReader } from './upload-reader.ts';

/** Options of an {@link UploadBody}. */
export interface UploadBodyOptions {
  /**
   * The source's length, sent as `Content-Length` for servers that refuse chunked bodies. A shorter
   * source is an `UnexpectedEndError` and a longer one a `LimitError`. The last bytes are held back
   * until the source has ended, so that neither looks complete.
   */
  length?: number | undefined;
  /** Terminates the upload and aborts its request, the response included. */
  signal?: AbortSignal | undefined;
}

/** What an upload sets for `fetch`. */
export interface UploadRequestInit {
  /** Reads the source only as fast as the connection takes it. */
  readonly body: ReadableStream<Bytes>;
  /** Required for a streamed body. */
  readonly duplex: 'half';
  /** With `window`, keeps `fetch` from holding the whole body for a redirect. */
  readonly redirect: 'error';
  /** See `redirect`. */
  readonly window: null;
  /** {@link UploadBody.headers}, only if `length` was given. */
  readonly headers?: Record<string, string>;
  /** Only if `signal` was given. */
  readonly signal?: AbortSignal;
}

/**
 * The body of one request, whose source can be taken back from the HTTP client. Call `terminate`
 * when the exchange is over, however it went. Disposal does so too.
 */
export class UploadBody implements AsyncDisposable {
  readonly #reader: UploadReader;
  readonly #length: number | undefined;
  readonly #signal: AbortSignal | undefined;
  #fetchBody: ReadableStream<Bytes> | undefined;
  #piped = false;

  constructor(source: Source, options: UploadBodyOptions = {}) {
    checkOptions(options);
    const { length, signal } = options;
    if (length !== undefined) checkInteger('length', length);
    checkOptional('signal', signal, 'AbortSignal');
    this.#length = length;
    this.#signal = signal;
    this.#reader = new UploadReader(source, length, signal);
  }

  /** To spread into the options of `fetch`. */
  get requestInit(): UploadRequestInit {
    this.#throwIfPiped();
    return {
      body: (this.#fetchBody ??= toFetchBody(this.#reader)),
      duplex: 'half',
      redirect: 'error',
      window: null,
      ...(this.#length !== undefined && { headers: this.headers }),
      ...(this.#signal && { signal: this.#signal }),
    };
  }

  /** `Content-Length`, if `length` was given, to merge with headers of your own. */
  get headers(): Record<string, string> {
    return this.#length === undefined ? {} : { 'content-length': String(this.#length) };
  }

  /** The body for any other client. Once terminated, it rejects reads with `ClosedError`. */
  get reader(): SourceReader {
    return this.#reader;
  }

  /** The bytes that the client has taken. Some may still be in its buffers. */
  get bytesSent(): number {
    return this.#reader.delivered;
  }

  /**
   * Writes the body to a request of `node:http` or `node:https`, with its length, and ends it.
   * A failure shows as the request's `'error'`. A request that is cut off is destroyed, but only
   * after a response that has begun has been read.
   */
  sendTo(request: NodeRequestLike): void {
    checkRequest(request);
    this.#throwIfPiped();
    if (this.#fetchBody?.locked) throw alreadySent();
    this.#piped = true;
    if (!request.headersSent) {
      // Node chooses chunks by itself only for some methods, and sends the rest with no framing.
      if (this.#length !== undefined) request.setHeader('content-length', String(this.#length));
      else if (!request.hasHeader('content-length'))
        request.setHeader('transfer-encoding', 'chunked');
    }
    void sendToRequest(this.#reader, request, this.#signal);
  }

  /**
   * Cancels a read in progress and closes the source. No read begins once this is called, but one
   * that cannot be cancelled may still be running: see {@link released}. The server never sees an
   * end, and an answer that it has sent stays readable. Can be repeated.
   *
   * It cannot know whether `fetch` has an answer, so one that has none keeps waiting. To give up
   * on the answer too, abort a signal.
   */
  terminate(reason?: unknown): Promise<void> {
    return this.#reader.terminate(reason);
  }

  /**
   * Resolves when the source has ended or failed or the upload is terminated, and the source's last read and
   * its clean-up are over, however they went: a generator's `finally`, a file stream's close. Only
   * then free what the source uses. A source that is stuck keeps it waiting, so give a `timeout`.
   */
  released(options?: WaitOptions): Promise<void> {
    return this.#reader.released(options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.terminate();
  }

  #throwIfPiped(): void {
    if (this.#piped) throw alreadySent();
  }
}

function alreadySent(): TypeError {
  return new TypeError('An UploadBody serves one request, and this one has been sent');
}
