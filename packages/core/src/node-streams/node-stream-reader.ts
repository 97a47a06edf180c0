import type { Bytes } from '../contract.ts';
import { passThrough, UnexpectedEndError } from '../errors.ts';
import { noop } from '../noop.ts';
import { ChunkEncoder } from '../read/chunk-encoder.ts';
import { PollingReader } from '../read/polling-reader.ts';
import { type NodeStream, StreamLink } from './stream-link.ts';

/** The part of a Node `Readable` that is used here. */
export interface NodeReadable extends NodeStream {
  readonly readableEnded?: boolean;
  readonly readableLength?: number;
  readonly readableFlowing?: boolean | null;
  readonly readableEncoding?: string | null;
  readonly readableObjectMode?: boolean;
  /** Of an HTTP/2 stream, or of the one under a request. */
  readonly rstCode?: number;
  readonly stream?: { readonly rstCode?: number };
  read(size?: number): unknown;
  unshift(chunk: Uint8Array): void;
  listenerCount(event: string): number;
}

/**
 * Reads a Node `Readable` by `'readable'` and `read()`. Nothing is taken before it can be delivered,
 * so after any read, cancelled or not, the rest is still in the stream.
 */
export class NodeStreamReader extends PollingReader {
  readonly #stream: NodeReadable;
  readonly #link: StreamLink;
  readonly #encoder = new ChunkEncoder();
  readonly #wake = (): void => this.pollAgain();
  #listening = false;
  #keepsBytes = false;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(stream: NodeReadable) {
    super();
    this.#stream = stream;
    // Deferred, so that a stream that destroys itself right after its end is seen to be dying.
    this.#link = new StreamLink(stream, 'end', () => queueMicrotask(this.#wake));
    if (stream.readableFlowing) this.#listen(true);
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    if (this.#ended) return null;
    if (this.#failure) throw this.#failure.error;
    this.#link.attach();
    this.#keepsBytes = false;
    try {
      return this.#takeBuffered(max) ?? this.#checkEnd();
    } catch (error) {
      this.#failure = { error: passThrough(error) };
      this.#listen(false);
      this.#link.destroy().catch(noop);
      throw error;
    }
  }

  protected override expectChunk(): void {
    this.#listen(true);
  }

  protected override stopExpectingChunk(): void {
    // Without our listener a stream flows into its 'data' listeners, and past us.
    if (this.#stream.listenerCount('data') === 0) this.#listen(false);
  }

  protected override keep(bytes: Bytes): void {
    const stream = this.#stream;
    this.#keepsBytes ||= this.#isOver() || this.#link.dead || Boolean(stream.readableEncoding);
    if (this.#keepsBytes) super.keep(bytes);
    else stream.unshift(bytes);
  }

  protected override closeSource(): Promise<void> {
    this.#listen(false);
    // Once the input is over, a socket's other direction is not ours to close.
    return this.#isOver() ? this.#link.leave() : this.#link.destroy();
  }

  protected override handBackSource(): number {
    this.#listen(false);
    this.#link.detach();
    return 0;
  }

  #takeBuffered(max: number): Bytes | undefined {
    const stream = this.#stream;
    if (stream.readableFlowing) this.#listen(true);
    const countsBytes = !stream.readableObjectMode && !stream.readableEncoding;
    for (;;) {
      const chunk = stream.read(
        countsBytes && max <= (stream.readableLength ?? 0) ? max : undefined,
      );
      if (chunk === null) return undefined;
      const bytes = this.#encoder.encode(chunk);
      if (bytes.length > 0) return bytes;
    }
  }

  #checkEnd(): Bytes | null | undefined {
    const stream = this.#stream;
    // A reset HTTP/2 stream emits 'end' as if it were complete.
    const reset = Boolean(stream.rstCode ?? stream.stream?.rstCode);
    if (this.#isOver() && !reset) {
      this.#ended = true;
      this.handBackSource();
      return this.#encoder.end();
    }
    const { failure } = this.#link;
    if (failure) throw failure.error;
    if (!this.#link.dead && !this.#isOver()) return undefined;
    throw new UnexpectedEndError('The stream closed before its end', { expected: 1, available: 0 });
  }

  #isOver(): boolean {
    return this.#link.sawDone || this.#stream.readableEnded === true;
  }

  #listen(listening: boolean): void {
    if (listening === this.#listening) return;
    this.#listening = listening;
    if (listening) this.#stream.on('readable', this.#wake);
    else this.#stream.removeListener('readable', this.#wake);
  }
}
