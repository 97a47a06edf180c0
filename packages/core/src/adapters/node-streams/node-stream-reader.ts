import { ChunkEncoder } from '../../base/chunk-encoder.ts';
import { whenReleasedBehind } from '../../base/origins.ts';
import { PollingReader } from '../../base/polling-reader.ts';
import type { Bytes, WaitOptions } from '../../contract.ts';
import { closedError, passThrough, UnexpectedEndError } from '../../errors.ts';
import { asBuffer, concatBytes } from '../../support/bytes.ts';
import { noop } from '../../support/noop.ts';
import { type Http2Stream, http2StreamOf } from './http2.ts';
import { type Intake, intakeOf, type NodeReadable } from './intake.ts';
import { onNewConsumer, spareOnlookers } from './onlookers.ts';
import { SpillCatcher } from './spill-catcher.ts';
import { StreamLink } from './stream-link.ts';
import {
  convertsChunks,
  hasEnded,
  isDestroyed,
  isDiscarded,
  isDrainedByNode,
  isPipe,
  type NodeStream,
} from './stream-state.ts';

function earlyEnd(message: string): UnexpectedEndError {
  return new UnexpectedEndError(message, { expected: 1, available: 0 });
}

/**
 * Reads a Node stream. What it has taken and not delivered stays here until `handBack`: a stream
 * would emit such bytes again, and fetch more behind them.
 */
export class NodeStreamReader extends PollingReader {
  readonly #stream: NodeReadable;
  readonly #http2: Http2Stream | undefined;
  readonly #link: StreamLink;
  readonly #intake: Intake;
  readonly #encoder = new ChunkEncoder();
  /** The `'data'` listeners of others, when we last read. */
  #onlookers: unknown[] = [];
  #holds = 0;
  #placeKeepers = 0;
  /** Set while the stream is handed back, but kept from flowing until someone reads it. */
  #unpark: (() => void) | undefined;
  #catcher: SpillCatcher | undefined;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(stream: NodeReadable) {
    super();
    this.#stream = stream;
    this.#http2 = http2StreamOf(stream);
    this.#intake = intakeOf(stream, () => this.#wake());
    const guard = { target: stream, event: 'resume', listener: () => this.#stopDraining() };
    // Deferred, so that a stream that destroys itself right after its end is seen to be dying.
    const wakeSoon = (): void => void Promise.resolve().then(() => this.pollAgain());
    this.#link = new StreamLink(stream, 'end', wakeSoon, isDrainedByNode(stream) ? [guard] : []);
    this.#link.attach();
    this.#noteOnlookers();
    if (stream.readableFlowing || !stream.read) this.#intake.listen(true);
  }

  override hold(): () => void {
    this.#holds++;
    return () => {
      this.#holds--;
      if (!this.#link.attached || this.#unpark) return;
      this.#noteOnlookers();
      this.#relax();
    };
  }

  override keepPlace(): () => void {
    this.#placeKeepers++;
    return () => void this.#placeKeepers--;
  }

  /** Under a hold: lets a `'data'` listener that is added right after this call see the first byte. */
  async awaitOnlookers(): Promise<void> {
    if (this.#link.attached) this.#intake.listen(true);
  }

  override async whenReleased(options?: WaitOptions): Promise<void> {
    await this.#link.whenClosed(options);
    await whenReleasedBehind(this.#stream, options);
  }

  /** Puts the unread bytes back into the stream, if it will take them. */
  putBack(): void {
    const stream = this.#stream;
    this.#keepBehind(this.#intake.takeArrived());
    // Such a stream ignores `unshift`, or fails at it.
    const over = this.#isOver() || isDestroyed(stream) || this.#link.failure;
    if (!this.hasKept || over || !stream.unshift || convertsChunks(stream)) return;
    const chunks = this.takeKept();
    const bytes = chunks.length === 1 ? chunks[0]! : concatBytes(chunks);
    spareOnlookers(stream, this.#onlookers, bytes.length);
    stream.unshift(asBuffer(bytes));
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    if (this.#ended) return null;
    if (this.#catcher) {
      this.#keepSpilt(this.#catcher);
      return this.takeChunk(max);
    }
    if (this.#failure) throw this.#failure.error;
    this.#leavePark();
    this.#link.attach();
    this.#noteOnlookers();
    try {
      return this.#takeBuffered(max) ?? (this.resting ? undefined : this.#checkEnd());
    } catch (error) {
      this.#failure = { error: passThrough(error) };
      this.#intake.listen(false);
      this.#link.destroy().catch(noop);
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
    this.#leavePark();
    this.#catcher?.stop();
    this.#intake.listen(false);
    this.#intake.takeArrived();
    // Once the input is over, a socket's other direction is not ours to close.
    if (this.#isOver()) return this.#link.leave();
    // Destroyed without an error, an HTTP/2 stream tells its peer that its output is complete.
    const cutsOutput = this.#http2 === (this.#stream as NodeStream) && !this.#http2.writableEnded;
    return this.#link.destroy(cutsOutput ? closedError('reader') : undefined);
  }

  protected override handBackSource(): Promise<number> | number {
    if (this.#catcher) this.#keepSpilt(this.#catcher);
    const onlookers = this.#intake.onlookers();
    const onlyLookedAt = onlookers.every((listener) => this.#onlookers.includes(listener));
    const keepsPlace = this.#placeKeepers > 0 && onlyLookedAt && !this.#ended;
    if (keepsPlace && isPipe(this.#stream)) {
      this.#catcher = new SpillCatcher(this.#stream, onlookers);
    }
    if (keepsPlace && (onlookers.length > 0 || !this.#stream.read)) this.#park();
    else if (!this.#stream.async) this.#letGo();
    else {
      this.#stream.pause?.();
      return Promise.resolve(0).finally(() => this.#letGo());
    }
    return 0;
  }

  #letGo(): void {
    this.#leavePark();
    this.putBack();
    this.#intake.listen(false);
    this.#link.detach();
  }

  #park(): void {
    // An old-style stream has no buffer, and may emit chunks or its end though paused.
    if (this.#stream.read) this.#link.detach();
    this.#intake.listen(true);
    this.#unpark ??= onNewConsumer(this.#stream, () => this.#letGo());
    this.#wake();
  }

  #leavePark(): void {
    this.#unpark?.();
    this.#unpark = undefined;
  }

  #wake(): void {
    // A stream with nothing left ends only when it is asked for more.
    if (this.#unpark && !this.hasKept && this.#stream.readableLength === 0) this.#stream.read!(0);
    this.pollAgain();
  }

  #noteOnlookers(): void {
    this.#onlookers = this.#intake.onlookers();
    if (this.#onlookers.length > 0) this.#intake.listen(true);
  }

  /** Between reads a stream is free for others to read, unless it would then flow past us. */
  #relax(): void {
    if (this.#holds > 0 || this.expecting || !this.#stream.unshift) return;
    if (this.#intake.onlookers().length === 0) this.#intake.listen(false);
  }

  #keepSpilt(catcher: SpillCatcher): void {
    this.#catcher = undefined;
    const spilt = catcher.stop();
    if (this.#stream.readableFlowing) this.#intake.listen(true);
    if (spilt) this.#keepBehind(spilt);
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
    const discarded = isDiscarded(this.#stream);
    // A request that the server has not given up on was resumed by its owner.
    if (this.#intake.onlookers().length > 0 || discarded === false) return;
    if (!discarded || this.#stream.complete) return this.#intake.listen(true);
    // The parser drops the rest, and the connection's next request needs this one drained.
    const error = earlyEnd("The server discarded the request's body, as it was answered unread");
    this.#failure ??= { error };
    this.#intake.listen(false);
    this.#link.detach();
    this.pollAgain();
  }

  #checkEnd(): Bytes | null | undefined {
    // A reset HTTP/2 stream emits 'end' as if it were complete.
    if (this.#isOver() && !this.#http2?.rstCode) {
      this.#ended = true;
      this.#letGo();
      return this.#encoder.end();
    }
    const { failure } = this.#link;
    if (failure) throw failure.error;
    if (!this.#link.dead && !this.#isOver()) return undefined;
    throw earlyEnd('The stream closed before its end');
  }

  #isOver(): boolean {
    if (this.#link.sawDone || (hasEnded(this.#stream) && !this.#link.failedFirst)) return true;
    // An HTTP/2 request emits 'close' with its stream, which may be ahead of its own 'end'.
    return this.#http2?.readableEnded === true && this.#link.dead;
  }
}
