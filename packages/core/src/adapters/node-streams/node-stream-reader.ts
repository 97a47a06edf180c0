import { ChunkEncoder } from '../../base/chunk-encoder.ts';
import { whenReleasedBehind } from '../../base/origins.ts';
import { PollingReader } from '../../base/polling-reader.ts';
import type { Bytes, WaitOptions } from '../../contract.ts';
import { closedError, passThrough, UnexpectedEndError } from '../../errors.ts';
import { asBuffer, concatBytes } from '../../support/bytes.ts';
import { noop } from '../../support/noop.ts';
import { ChildOutputBuffer } from './child-output-buffer.ts';
import { type Http2Stream, http2StreamOf } from './http2.ts';
import { ChunkPuller } from './chunk-puller.ts';
import { hideRepeatedBytes, onNewConsumer } from './other-listeners.ts';
import { listen, EndWatcher } from './end-watcher.ts';
import { convertsChunks, isDestroyed, type NodeStream } from './stream-state.ts';

/** Whether it may be the output of a child process. */
const isPipe = (stream: NodeStream): boolean => stream._handle?.constructor?.name === 'Pipe';

function earlyEnd(message: string): UnexpectedEndError {
  return new UnexpectedEndError(message, { expected: 1, available: 0 });
}

/**
 * Reads a Node stream. What it has taken and not delivered stays here until `handBack`: if each
 * surplus were put back, the stream would emit it again, and would fetch more in the meantime.
 */
export class NodeStreamReader extends PollingReader {
  readonly #stream: NodeStream;
  readonly #http2: Http2Stream | undefined;
  readonly #events: EndWatcher;
  readonly #puller: ChunkPuller;
  readonly #encoder = new ChunkEncoder();
  /** The `'data'` listeners of others, when we last read. */
  #otherListeners: unknown[] = [];
  /** How many callers of `hold`, and of `keepPlace`, have yet to undo that. See `Origin`. */
  #holds = 0;
  #keepPlaceCount = 0;
  /** Set while the stream is handed back, but kept from flowing until someone reads it. */
  #stopAwaitingConsumer: (() => void) | undefined;
  #childOutput: ChildOutputBuffer | undefined;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(stream: NodeStream) {
    super();
    this.#stream = stream;
    this.#http2 = http2StreamOf(stream);
    this.#puller = new ChunkPuller(stream, () => this.#wake());
    // Deferred, so that a stream that destroys itself right after its end shows as destroyed.
    const wakeSoon = (): void => void Promise.resolve().then(() => this.pollAgain());
    // Node calls `resume()` on a child's output at its exit, and on a request once it is answered.
    const isDrainedByNode = isPipe(stream) || stream._dumped === false;
    this.#events = new EndWatcher(stream, 'end', wakeSoon, () =>
      isDrainedByNode ? [listen(stream, 'resume', () => this.#stopDraining())] : [],
    );
    this.#events.attach();
    this.#noteOtherListeners();
    if (stream.readableFlowing || !stream.read) this.#puller.stopFlow();
  }

  override hold(): () => void {
    this.#holds++;
    return () => {
      this.#holds--;
      if (!this.#events.attached || this.#stopAwaitingConsumer) return;
      this.#noteOtherListeners();
      this.#allowFlowIfIdle();
    };
  }

  override keepPlace(): () => void {
    this.#keepPlaceCount++;
    return () => void this.#keepPlaceCount--;
  }

  /** Waits a microtask, so that a `'data'` listener added right after `copy(…)` sees the first byte. */
  override async beforeTransfer(): Promise<void> {
    if (this.#events.attached) this.#puller.stopFlow();
  }

  override async whenReleased(options?: WaitOptions): Promise<void> {
    await this.#events.whenClosed(options);
    await whenReleasedBehind(this.#stream, options);
  }

  /** Puts the unread bytes back into the stream, if it will take them. */
  putBack(): void {
    const stream = this.#stream;
    this.#keepAfterUnread(this.#puller.takeArrived());
    // A stream that has ended, failed or been destroyed ignores `unshift`, or fails at it.
    const over = this.#inputHasEnded() || isDestroyed(stream) || this.#events.failure;
    if (!this.hasKept || over || !stream.unshift || convertsChunks(stream)) return;
    const chunks = this.takeKept();
    const bytes = chunks.length === 1 ? chunks[0]! : concatBytes(chunks);
    hideRepeatedBytes(stream, this.#otherListeners, bytes.length);
    stream.unshift(asBuffer(bytes));
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    if (this.#ended) return null;
    if (this.#childOutput) {
      this.#keepChildOutput(this.#childOutput);
      return this.takeChunk(max);
    }
    if (this.#failure) throw this.#failure.error;
    this.#cancelConsumerWait();
    this.#events.attach();
    this.#noteOtherListeners();
    try {
      return this.#takeBuffered(max) ?? (this.yielding ? undefined : this.#checkEnd());
    } catch (error) {
      this.#failure = { error: passThrough(error) };
      this.#puller.allowFlow();
      this.#events.destroy().catch(noop);
      throw error;
    }
  }

  protected override expectChunk(): void {
    this.#puller.request();
  }

  protected override stopExpectingChunk(): void {
    this.#allowFlowIfIdle();
  }

  protected override closeSource(): Promise<void> {
    this.#cancelConsumerWait();
    this.#childOutput?.stop();
    this.#puller.allowFlow();
    this.#puller.takeArrived();
    // Once the input is over, a socket's other direction is not ours to close.
    if (this.#inputHasEnded()) return this.#events.detachWhenClosed();
    // Destroyed without an error, an HTTP/2 stream tells its peer that its output is complete.
    const cutsOutput = this.#http2 === (this.#stream as object) && !this.#http2.writableEnded;
    return this.#events.destroy(cutsOutput ? closedError('reader') : undefined);
  }

  protected override handBackSource(): Promise<number> | number {
    if (this.#childOutput) this.#keepChildOutput(this.#childOutput);
    const others = this.#puller.otherListeners();
    const hasNoNewListener = others.every((listener) => this.#otherListeners.includes(listener));
    const keepsPlace = this.#keepPlaceCount > 0 && hasNoNewListener && !this.#ended;
    if (keepsPlace && isPipe(this.#stream)) {
      this.#childOutput = new ChildOutputBuffer(this.#stream, others);
    }
    if (keepsPlace && (others.length > 0 || !this.#stream.read)) this.#pauseUntilConsumed();
    else if (!this.#stream.async) this.#releaseStream();
    else {
      this.#stream.pause?.();
      return Promise.resolve(0).finally(() => this.#releaseStream());
    }
    return 0;
  }

  /** Puts the unread bytes back, and removes all our listeners. */
  #releaseStream(): void {
    this.#cancelConsumerWait();
    this.putBack();
    this.#puller.allowFlow();
    this.#events.detach();
  }

  /** Hands the stream back, but keeps it stopped until someone new reads it. */
  #pauseUntilConsumed(): void {
    // An old-style stream has no buffer, and may emit chunks or its end though paused.
    if (this.#stream.read) this.#events.detach();
    this.#puller.stopFlow();
    this.#stopAwaitingConsumer ??= onNewConsumer(this.#stream, () => this.#releaseStream());
    this.#wake();
  }

  #cancelConsumerWait(): void {
    this.#stopAwaitingConsumer?.();
    this.#stopAwaitingConsumer = undefined;
  }

  #wake(): void {
    // A stream with nothing left ends only when it is asked for more.
    if (this.#stopAwaitingConsumer && !this.hasKept && this.#stream.readableLength === 0)
      this.#stream.read!(0);
    this.pollAgain();
  }

  #noteOtherListeners(): void {
    this.#otherListeners = this.#puller.otherListeners();
    if (this.#otherListeners.length > 0) this.#puller.stopFlow();
  }

  /** Lets others read between our reads, unless a `'data'` listener would drain the stream. */
  #allowFlowIfIdle(): void {
    if (this.#holds > 0 || this.expecting || !this.#stream.unshift) return;
    if (this.#puller.otherListeners().length === 0) this.#puller.allowFlow();
  }

  #keepChildOutput(output: ChildOutputBuffer): void {
    this.#childOutput = undefined;
    const chunks = output.stop();
    if (this.#stream.readableFlowing) this.#puller.stopFlow();
    if (chunks) this.#keepAfterUnread(chunks);
    else this.#failure ??= { error: earlyEnd('The pipe was drained while it was handed back') };
  }

  /** Stores `chunks`, to be read after the unread bytes. */
  #keepAfterUnread(chunks: readonly unknown[]): void {
    if (chunks.length === 0) return;
    const later = chunks.map((chunk) => this.#encoder.encode(chunk)).filter(({ length }) => length);
    for (const chunk of [...this.takeKept(), ...later].toReversed()) this.keep(chunk);
  }

  #takeBuffered(max: number): Bytes | undefined {
    if (this.#holds > 0 || !this.#stream.unshift) this.#puller.stopFlow();
    while (!this.yielding) {
      const chunk = this.#puller.take(max);
      if (chunk === null) return undefined;
      const bytes = this.#encoder.encode(chunk);
      if (bytes.length > 0) return bytes;
      this.noteEmptyChunk();
    }
    return undefined;
  }

  /** Node has resumed the stream to discard its bytes. Stops that, if they can still be saved. */
  #stopDraining(): void {
    const discarded = this.#stream._dumped;
    // `_dumped` is false if the app resumed the request, and not the server.
    if (this.#puller.otherListeners().length > 0 || discarded === false) return;
    if (!discarded || this.#stream.complete) return this.#puller.stopFlow();
    // The parser drops the rest, and the connection's next request must wait until this body is
    // drained.
    const error = earlyEnd("The server discarded the request's body, as it was answered unread");
    this.#failure ??= { error };
    this.#puller.allowFlow();
    this.#events.detach();
    this.pollAgain();
  }

  #checkEnd(): Bytes | null | undefined {
    // A reset HTTP/2 stream emits 'end' as if it were complete.
    if (this.#inputHasEnded() && !this.#http2?.rstCode) {
      this.#ended = true;
      this.#releaseStream();
      return this.#encoder.end();
    }
    const { failure } = this.#events;
    if (failure) throw failure.error;
    if (!this.#inputHasEnded() && !this.#events.isClosedForGood()) return undefined;
    throw earlyEnd('The stream closed before its end');
  }

  #inputHasEnded(): boolean {
    // An HTTP/2 request emits 'close' with its stream, which may be ahead of its own 'end'.
    return this.#events.done || (this.#http2?.readableEnded === true && this.#events.closed);
  }
}
