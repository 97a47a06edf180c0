import { StreamWriter } from '../../base/stream-writer.ts';
import type { Condition } from '../../cancel/condition.ts';
import { awaitTeardown } from '../../cancel/await-teardown.ts';
import { poll } from '../../cancel/poll.ts';
import type { Turn } from '../../cancel/serial-queue.ts';
import type { Bytes, WaitOptions } from '../../contract.ts';
import { closedError, passThrough } from '../../errors.ts';
import { asBuffer, detachedError, standalone } from '../../support/bytes.ts';
import { type Http2Stream, http2StreamOf } from './http2.ts';
import { listen, EndWatcher } from './end-watcher.ts';
import {
  closeMeansFinish,
  emitsClose,
  hasBacklog,
  isDestroyed,
  isEnding,
  type NodeStream,
} from './stream-state.ts';

function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code;
}

/**
 * Writes to a Node stream, and needs no more of it than `pipe` does: it writes Buffers, and goes by
 * the result of `write`, `'drain'` and `'finish'`. Many streams never call a write's callback, so
 * that only serves to notice progress sooner.
 */
export class NodeStreamWriter extends StreamWriter {
  protected readonly changed: Condition;
  readonly #stream: NodeStream;
  readonly #http2: Http2Stream | undefined;
  readonly #events: EndWatcher;
  /** Whether it is a socket, file, zlib stream or HTTP message, none of which detaches a chunk's memory. */
  readonly #neverDetachesChunks: boolean;
  readonly #isOldStyle: boolean;
  #listensForDrain = false;
  #full = false;
  /** How many writes were made, and how many of them have called back. */
  #sent = 0;
  #calledBack = 0;
  /** How many writes the stream has dealt with, whether or not it called back. */
  #completed = 0;
  /** The last chunk that went uncopied. Its owner may yet detach it. */
  #uncopied: Bytes | undefined;
  /** Whether `close` has ended the stream, and waits for it to finish. */
  #finishing = false;
  #writeError: Error | undefined;
  #droppedWrite = false;

  constructor(stream: NodeStream) {
    super();
    this.#stream = stream;
    this.#http2 = http2StreamOf(stream);
    this.#neverDetachesChunks = 'bytesWritten' in stream || 'headersSent' in stream;
    this.#isOldStyle = !stream._writableState && stream.writableEnded === undefined;
    this.#events = new EndWatcher(stream, 'finish', this.#onChange, () => this.#listenToMore());
    this.changed = this.#events.changed;
    this.#events.attach();
  }

  protected get hasRoom(): boolean {
    return !this.#full && !this.#events.closed && !isDestroyed(this.#stream);
  }

  protected get inFlight(): boolean {
    // A stream that has dropped a write may still emit its error, so a flush goes on waiting.
    return this.#droppedWrite || (this.#completed < this.#sent && !this.#events.done);
  }

  protected send(bytes: Bytes): void {
    const stream = this.#stream;
    const chunk = asBuffer(
      this.#neverDetachesChunks ? (this.#uncopied = bytes) : standalone(bytes),
    );
    // A wrapper of a real stream's `write` may use its second argument as the encoding.
    const takesNoEncoding =
      this.#isOldStyle && stream.writable === undefined && stream.write!.length < 3;
    // Set first, as both the callback and 'drain' may come before `write` returns.
    this.#sent++;
    this.#full = true;
    try {
      const wantsMore = takesNoEncoding
        ? stream.write!(chunk, this.#onWritten)
        : stream.write!(chunk, undefined!, this.#onWritten);
      if (wantsMore !== false) this.#full = false;
    } catch (error) {
      this.#sent--;
      this.#full = false;
      throw passThrough(error);
    }
  }

  protected throwIfUnwritable(): void {
    const stream = this.#stream;
    const events = this.#events;
    this.#throwIfFailed();
    // A stream that was ended by being destroyed may still emit its error, so that is awaited.
    const isEnded = this.#finishing || events.done || (isEnding(stream) && !isDestroyed(stream));
    if (isEnded || events.isClosedForGood()) throw closedError('sink');
  }

  protected throwIfBytesLost(): void {
    this.#throwIfFailed();
    if (this.inFlight && this.#events.isClosedForGood()) throw closedError('sink');
  }

  /** Where no callback comes, a flush ends once the stream shows nothing left. */
  protected override flushSink(turn: Turn): Promise<void> {
    const stopPolling = poll(() => {
      if (this.hasRoom && !hasBacklog(this.#stream)) this.#noteCompleted(this.#sent);
    });
    return super.flushSink(turn).finally(stopPolling);
  }

  protected async closeSink(turn: Turn): Promise<void> {
    const stream = this.#stream;
    const events = this.#events;
    // Once ended, an HTTP/2 stream no longer tells a write that was sent from one that was dropped.
    if (this.#http2) await this.flushSink(turn);
    this.#throwIfFailed();
    if (!this.#finishing && !events.closed && !isDestroyed(stream)) {
      this.#finishing = true;
      if (!isEnding(stream)) stream.end!();
    }
    while (!this.#hasFinished()) await events.changed.wait(turn);
    // A file syncs, and reports some errors, only as it closes.
    if (stream._writableState?.autoDestroy && emitsClose(stream)) await events.whenClosed(turn);
    await events.detachWhenClosed();
    if (events.failure) throw passThrough(events.failure.error);
  }

  protected abortSink(reason: unknown): Promise<void> {
    // Destroyed without an error, an HTTP/2 stream tells its peer that it is complete.
    return this.#events.destroy(this.#http2 ? reason || closedError('writer') : reason);
  }

  protected override handBackSink(): void {
    // After a cancelled `close` we go on listening, as only events tell whether the stream finishes.
    if (!this.#finishing || this.#events.done) this.#events.detach();
  }

  #listenToMore(): (() => void)[] {
    const stream = this.#stream;
    const removers = [(): void => this.#stopListeningForDrain()];
    if (this.#http2) removers.push(listen(this.#http2, 'aborted', this.#onChange));
    if (this.#isOldStyle) removers.push(listen(stream, 'end', this.#onOldStyleEnd));
    if (!this.#listensForDrain) {
      this.#full &&= stream.writableNeedDrain === true;
      stream.on('drain', this.#onDrain);
      this.#listensForDrain = true;
    }
    return removers;
  }

  #stopListeningForDrain(): void {
    // A stream that is not Node's own has no property to say when it has room again.
    if (this.#full && this.#stream.writableNeedDrain === undefined) return;
    // A stream that redirects `on`, as a response under `compression` does, keeps the listener.
    const before = this.#stream.listenerCount?.('drain');
    this.#stream.removeListener('drain', this.#onDrain);
    this.#listensForDrain =
      before !== undefined && before === this.#stream.listenerCount?.('drain');
  }

  readonly #onChange = (): void => {
    this.changed.notify();
    this.reportIfBroken();
  };

  /** An old-style sink may have no `'finish'`: it stops being writable, and then ends. */
  readonly #onOldStyleEnd = (): void => {
    this.#events.done ||= this.#finishing && this.#stream.writable === false;
    this.#onChange();
  };

  readonly #onWritten = (error?: Error | null): void => {
    // A destroyed socket calls back without an error for a write that it dropped. A stream that has
    // begun its `_final` has dropped none, though its callbacks may come late.
    const { destroyed, _writableState: state } = this.#stream;
    if (destroyed && !this.#events.done && !state?.finalCalled) this.#droppedWrite = true;
    if (error && codeOf(error) !== 'ERR_STREAM_DESTROYED') this.#writeError ??= error;
    this.#noteCompleted(++this.#calledBack);
  };

  readonly #onDrain = (): void => {
    this.#full = false;
    if (!this.#events.attached) this.#stopListeningForDrain();
    if (this.#calledBack === 0 && !hasBacklog(this.#stream)) this.#noteCompleted(this.#sent);
    else this.noteProgress();
  };

  #throwIfFailed(): void {
    this.#events.attach();
    const failure = this.#events.failure?.error ?? this.#writeError;
    // Newer Nodes fail a write that `destroy()` dropped, which is no error of the sink's own.
    const isCancelled = this.#droppedWrite && codeOf(failure) === 'ECANCELED';
    if (failure !== undefined && !isCancelled) throw passThrough(failure);
    // An HTTP/2 response emits nothing at a reset, and a stream stays open after one with code 0.
    const http2 = this.#http2;
    const wasReset = http2?.aborted && (http2.rstCode === 0 || http2 !== (this.#stream as object));
    if (wasReset) throw closedError('sink');
  }

  /** Throws if the stream will never finish. */
  #hasFinished(): boolean {
    const events = this.#events;
    this.#throwIfFailed();
    const mayFinish = this.#finishing && !this.#droppedWrite;
    if (events.done && !this.#droppedWrite) return true;
    // It may destroy itself as part of its finish, and take a round trip to close.
    if ((mayFinish && events.mayStillClose) || !events.isClosedForGood()) return false;
    if (mayFinish && events.closed && closeMeansFinish(this.#stream)) return true;
    throw closedError('sink');
  }

  #noteCompleted(count: number): void {
    this.#completed = Math.max(this.#completed, count);
    if (this.#uncopied?.length === 0) this.#writeError ??= detachedError('A chunk');
    if (this.#completed === this.#sent) this.#uncopied = undefined;
    this.noteProgress();
  }
}

/**
 * Writes to `process.stdout` or `process.stderr`. The whole process shares those, so unlike other
 * Writers this one stays usable: `close` flushes and hands the stream back, and `abort` only hands
 * it back.
 */
export class StdioWriter extends NodeStreamWriter {
  override close(options?: WaitOptions): Promise<void> {
    return this.queue.run(options, async (turn) => {
      await this.flushSink(turn);
      this.handBackSink();
    });
  }

  override abort(): Promise<void> {
    return awaitTeardown(this.handBack());
  }
}
