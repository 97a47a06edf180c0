import { ChunkEncoder } from '../../base/chunk-encoder.ts';
import { whenReleasedBehind } from '../../base/origins.ts';
import { PollingReader } from '../../base/polling-reader.ts';
import type { Bytes, WaitOptions } from '../../contract.ts';
import { closedError, passThrough, UnexpectedEndError } from '../../errors.ts';
import { asBuffer, concatBytes } from '../../support/bytes.ts';
import { noop } from '../../support/noop.ts';
import { DrainedOutput } from './drained-output.ts';
import { type Http2Stream, http2StreamOf } from './http2.ts';
import { Intake } from './intake.ts';
import { hideRepeatedBytes, onNewConsumer } from './other-listeners.ts';
import { listen, StreamEvents } from './stream-events.ts';
import { convertsChunks, isDestroyed, type NodeStream } from './stream-state.ts';

/** Whether it may be a child's output. */
const isPipe = (stream: NodeStream): boolean => stream._handle?.constructor?.name === 'Pipe';

function earlyEnd(message: string): UnexpectedEndError {
  return new UnexpectedEndError(message, { expected: 1, available: 0 });
}

/**
 * Reads a Node stream. What it has taken and not delivered stays here until `handBack`: a stream
 * would emit such bytes again, and fetch more behind them.
 */
export class NodeStreamReader extends PollingReader {
  readonly #stream: NodeStream;
  readonly #http2: Http2Stream | undefined;
  readonly #events: StreamEvents;
  readonly #intake: Intake;
  readonly #encoder = new ChunkEncoder();
  /** The `'data'` listeners of others, when we last read. */
  #otherListeners: unknown[] = [];
  #holds = 0;
  #placeKeepers = 0;
  /** Set while the stream is handed back, but kept from flowing until someone reads it. */
  #stopAwaitingConsumer: (() => void) | undefined;
  #drained: DrainedOutput | undefined;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(stream: NodeStream) {
    super();
    this.#stream = stream;
    this.#http2 = http2StreamOf(stream);
    this.#intake = new Intake(stream, () => this.#wake());
    // Deferred, so that a stream that destroys itself right after its end is seen to be dying.
    const wakeSoon = (): void => void Promise.resolve().then(() => this.pollAgain());
    // Node calls `resume()` on a child's output at its exit, and on a request once it is answered.
    const isDrainedByNode = isPipe(stream) || stream._dumped === false;
    this.#events = new StreamEvents(stream, 'end', wakeSoon, () =>
      isDrainedByNode ? [listen(stream, 'resume', () => this.#stopDraining())] : [],
    );
    this.#events.attach();
    this.#noteOtherListeners();
    if (stream.readableFlowing || !stream.read) this.#intake.listen(true);
  }

  override hold(): () => void {
    this.#holds++;
    return () => {
      this.#holds--;
      if (!this.#events.attached || this.#stopAwaitingConsumer) return;
      this.#noteOtherListeners();
      this.#relax();
    };
  }

  override keepPlace(): () => void {
    this.#placeKeepers++;
    return () => void this.#placeKeepers--;
  }

  /** Waits a microtask, so that a `'data'` listener added right after `copy(…)` sees the first byte. */
  override async beforeTransfer(): Promise<void> {
    if (this.#events.attached) this.#intake.listen(true);
  }

  override async whenReleased(options?: WaitOptions): Promise<void> {
    await this.#events.whenClosed(options);
    await whenReleasedBehind(this.#stream, options);
  }

  /** Puts the unread bytes back into the stream, if it will take them. */
  putBack(): void {
    const stream = this.#stream;
    this.#keepBehind(this.#intake.takeArrived());
    // Such a stream ignores `unshift`, or fails at it.
    const over = this.#isOver() || isDestroyed(stream) || this.#events.failure;
    if (!this.hasKept || over || !stream.unshift || convertsChunks(stream)) return;
    const chunks = this.takeKept();
    const bytes = chunks.length === 1 ? chunks[0]! : concatBytes(chunks);
    hideRepeatedBytes(stream, this.#otherListeners, bytes.length);
    stream.unshift(asBuffer(bytes));
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    if (this.#ended) return null;
    if (this.#drained) {
      this.#keepDrained(this.#drained);
      return this.takeChunk(max);
    }
    if (this.#failure) throw this.#failure.error;
    this.#endPause();
    this.#events.attach();
    this.#noteOtherListeners();
    try {
      return this.#takeBuffered(max) ?? (this.resting ? undefined : this.#checkEnd());
    } catch (error) {
      this.#failure = { error: passThrough(error) };
      this.#intake.listen(false);
      this.#events.destroy().catch(noop);
      throw error;
    }
  }

  protected override expectChunk(): void {
    this.#intake.expect();
  }

  protected override stopExpectingChunk(): void {
    this.#relax();
  }

  protected override closeSource(): Promise<void> {
    this.#endPause();
    this.#drained?.stop();
    this.#intake.listen(false);
    this.#intake.takeArrived();
    // Once the input is over, a socket's other direction is not ours to close.
    if (this.#isOver()) return this.#events.leave();
    // Destroyed without an error, an HTTP/2 stream tells its peer that its output is complete.
    const cutsOutput = this.#http2 === (this.#stream as object) && !this.#http2.writableEnded;
    return this.#events.destroy(cutsOutput ? closedError('reader') : undefined);
  }

  protected override handBackSource(): Promise<number> | number {
    if (this.#drained) this.#keepDrained(this.#drained);
    const others = this.#intake.otherListeners();
    const onlyLookedAt = others.every((listener) => this.#otherListeners.includes(listener));
    const keepsPlace = this.#placeKeepers > 0 && onlyLookedAt && !this.#ended;
    if (keepsPlace && isPipe(this.#stream)) {
      this.#drained = new DrainedOutput(this.#stream, others);
    }
    if (keepsPlace && (others.length > 0 || !this.#stream.read)) this.#pauseUntilConsumed();
    else if (!this.#stream.async) this.#letGo();
    else {
      this.#stream.pause?.();
      return Promise.resolve(0).finally(() => this.#letGo());
    }
    return 0;
  }

  #letGo(): void {
    this.#endPause();
    this.putBack();
    this.#intake.listen(false);
    this.#events.detach();
  }

  #pauseUntilConsumed(): void {
    // An old-style stream has no buffer, and may emit chunks or its end though paused.
    if (this.#stream.read) this.#events.detach();
    this.#intake.listen(true);
    this.#stopAwaitingConsumer ??= onNewConsumer(this.#stream, () => this.#letGo());
    this.#wake();
  }

  #endPause(): void {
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
    this.#otherListeners = this.#intake.otherListeners();
    if (this.#otherListeners.length > 0) this.#intake.listen(true);
  }

  /** Between reads a stream is free for others to read, unless it would then flow past us. */
  #relax(): void {
    if (this.#holds > 0 || this.expecting || !this.#stream.unshift) return;
    if (this.#intake.otherListeners().length === 0) this.#intake.listen(false);
  }

  #keepDrained(drained: DrainedOutput): void {
    this.#drained = undefined;
    const chunks = drained.stop();
    if (this.#stream.readableFlowing) this.#intake.listen(true);
    if (chunks) this.#keepBehind(chunks);
    else this.#failure ??= { error: earlyEnd('The pipe was drained while it was handed back') };
  }

  /** Keeps `chunks` of the stream behind the unread bytes. */
  #keepBehind(chunks: readonly unknown[]): void {
    if (chunks.length === 0) return;
    const later = chunks.map((chunk) => this.#encoder.encode(chunk)).filter(({ length }) => length);
    for (const chunk of [...this.takeKept(), ...later].toReversed()) this.keep(chunk);
  }

  #takeBuffered(max: number): Bytes | undefined {
    if (this.#holds > 0 || !this.#stream.unshift) this.#intake.listen(true);
    while (!this.resting) {
      const chunk = this.#intake.take(max);
      if (chunk === null) return undefined;
      const bytes = this.#encoder.encode(chunk);
      if (bytes.length > 0) return bytes;
      this.noteEmptyChunk();
    }
    return undefined;
  }

  /** `'resume'` comes just before the buffered bytes would flow away. */
  #stopDraining(): void {
    const discarded = this.#stream._dumped;
    // A request that the server has not given up on was resumed by its owner.
    if (this.#intake.otherListeners().length > 0 || discarded === false) return;
    if (!discarded || this.#stream.complete) return this.#intake.listen(true);
    // The parser drops the rest, and the connection's next request needs this one drained.
    const error = earlyEnd("The server discarded the request's body, as it was answered unread");
    this.#failure ??= { error };
    this.#intake.listen(false);
    this.#events.detach();
    this.pollAgain();
  }

  #checkEnd(): Bytes | null | undefined {
    // A reset HTTP/2 stream emits 'end' as if it were complete.
    if (this.#isOver() && !this.#http2?.rstCode) {
      this.#ended = true;
      this.#letGo();
      return this.#encoder.end();
    }
    const { failure } = this.#events;
    if (failure) throw failure.error;
    if (!this.#isOver() && !this.#events.hasGone()) return undefined;
    throw earlyEnd('The stream closed before its end');
  }

  #isOver(): boolean {
    // An HTTP/2 request emits 'close' with its stream, which may be ahead of its own 'end'.
    return this.#events.done || (this.#http2?.readableEnded === true && this.#events.closed);
  }
}
