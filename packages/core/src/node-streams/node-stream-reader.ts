import type { Bytes } from '../contract.ts';
import { closedError, passThrough, UnexpectedEndError } from '../errors.ts';
import { noop } from '../noop.ts';
import { ChunkEncoder } from '../read/chunk-encoder.ts';
import { PollingReader } from '../read/polling-reader.ts';
import { type Http2Stream, http2StreamOf } from './http2.ts';
import { type NodeStream, StreamLink } from './stream-link.ts';

/** The part of a Node `Readable` that is used here. */
export interface NodeReadable extends NodeStream {
  readonly readableEnded?: boolean;
  readonly readableLength?: number;
  readonly readableHighWaterMark?: number;
  readonly readableFlowing?: boolean | null;
  readonly readableEncoding?: string | null;
  readonly readableObjectMode?: boolean;
  /** Of an HTTP request: whether all of it has come, and whether the server discards its body. */
  readonly complete?: boolean;
  readonly _dumped?: boolean;
  /** Of a socket. */
  readonly _handle?: object | null;
  read(size?: number): unknown;
  unshift(chunk: Uint8Array): void;
  listenerCount(event: string): number;
}

/** Whether Node may call `resume()` on it: on a child's output at exit, on a request once answered. */
function isDrainedByNode(stream: NodeReadable): boolean {
  return stream._handle?.constructor?.name === 'Pipe' || stream._dumped === false;
}

/** The most that a socket reads at a time. */
const SOCKET_CHUNK = 65_536;

/**
 * A socket whose chunk reaches its high-water mark stops reading and starts again, for each chunk.
 * Asking an empty one for more raises the mark, and takes nothing.
 */
function keepReading(stream: NodeReadable): void {
  const stops = stream._handle && (stream.readableHighWaterMark ?? Infinity) <= SOCKET_CHUNK;
  if (stops && stream.readableLength === 0) stream.read(2 * SOCKET_CHUNK);
}

function earlyEnd(message: string): UnexpectedEndError {
  return new UnexpectedEndError(message, { expected: 1, available: 0 });
}

/**
 * Reads a Node `Readable` by `'readable'` and `read()`. Nothing is taken before it can be delivered,
 * so after any read, cancelled or not, the rest is still in the stream.
 */
export class NodeStreamReader extends PollingReader {
  readonly #stream: NodeReadable;
  readonly #http2: Http2Stream | undefined;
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
    this.#http2 = http2StreamOf(stream);
    const guard = isDrainedByNode(stream)
      ? { target: stream, event: 'resume', listener: () => this.#stopDraining() }
      : undefined;
    // Deferred, so that a stream that destroys itself right after its end is seen to be dying.
    this.#link = new StreamLink(stream, 'end', () => queueMicrotask(this.#wake), guard);
    if (stream.readableFlowing) this.#listen(true);
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    if (this.#ended) return null;
    if (this.#failure) throw this.#failure.error;
    this.#link.attach();
    this.#keepsBytes = false;
    try {
      return this.#takeBuffered(max) ?? (this.resting ? undefined : this.#checkEnd());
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
    if (this.#isOver()) return this.#link.leave();
    // Destroyed without an error, an HTTP/2 stream tells its peer that its output is complete.
    const cutsOutput = this.#http2 === (this.#stream as NodeStream) && !this.#http2.writableEnded;
    return this.#link.destroy(cutsOutput ? closedError('reader') : undefined);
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
    while (!this.resting) {
      const chunk = stream.read(
        countsBytes && max <= (stream.readableLength ?? 0) ? max : undefined,
      );
      if (chunk === null) return undefined;
      const bytes = this.#encoder.encode(chunk);
      if (bytes.length >= SOCKET_CHUNK && countsBytes) keepReading(stream);
      if (bytes.length > 0) return bytes;
      this.noteEmptyChunk();
    }
    return undefined;
  }

  /** `'resume'` comes just before the buffered bytes would flow away. */
  #stopDraining(): void {
    const stream = this.#stream;
    // A request that the server has not given up on was resumed by its owner.
    if (stream.listenerCount('data') > 0 || stream._dumped === false) return;
    if (!stream._dumped || stream.complete) return this.#listen(true);
    // The parser drops the rest, and the connection's next request needs this one drained.
    const error = earlyEnd("The server discarded the request's body, as it was answered unread");
    this.#failure ??= { error };
    this.handBackSource();
    this.pollAgain();
  }

  #checkEnd(): Bytes | null | undefined {
    // A reset HTTP/2 stream emits 'end' as if it were complete.
    if (this.#isOver() && !this.#http2?.rstCode) {
      this.#ended = true;
      this.handBackSource();
      return this.#encoder.end();
    }
    const { failure } = this.#link;
    if (failure) throw failure.error;
    if (!this.#link.dead && !this.#isOver()) return undefined;
    throw earlyEnd('The stream closed before its end');
  }

  #isOver(): boolean {
    if (this.#link.sawDone || this.#stream.readableEnded === true) return true;
    // An HTTP/2 request emits 'close' with its stream, which may be ahead of its own 'end'.
    return this.#http2?.readableEnded === true && this.#link.dead;
  }

  #listen(listening: boolean): void {
    if (listening === this.#listening) return;
    this.#listening = listening;
    if (listening) this.#stream.on('readable', this.#wake);
    else this.#stream.removeListener('readable', this.#wake);
  }
}
