import { StreamWriter } from '../../base/stream-writer.ts';
import { nextTask } from '../../cancel/breather.ts';
import type { Condition } from '../../cancel/condition.ts';
import { awaitTeardown } from '../../cancel/grace.ts';
import { poll } from '../../cancel/poll.ts';
import type { Turn } from '../../cancel/serial-queue.ts';
import type { Bytes, WaitOptions } from '../../contract.ts';
import { closedError, passThrough } from '../../errors.ts';
import { asBuffer, detachedError, standalone } from '../../support/bytes.ts';
import { noop } from '../../support/noop.ts';
import { type Http2Stream, http2StreamOf } from './http2.ts';
import { StreamLink } from './stream-link.ts';
import {
  closesAfterFinish,
  consumesChunks,
  hasBacklog,
  hasFinished,
  isClosing,
  isDestroyed,
  isEnding,
  isOldStyle,
  needsDrain,
  type NodeStream,
} from './stream-state.ts';

type Callback = (error?: Error | null) => void;

/** The part of a Node `Writable` that is used here. */
export interface NodeWritable extends NodeStream {
  write(chunk: Uint8Array, encoding: undefined | Callback, callback?: Callback): unknown;
  end(): unknown;
}

function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code;
}

/**
 * Writes to a Node stream on the terms of `pipe`: Buffers, the result of `write`, `'drain'` and
 * `'finish'`. A write's callback only tells sooner what the stream also shows, as many never call it.
 */
export class NodeStreamWriter extends StreamWriter {
  protected readonly changed: Condition;
  readonly #stream: NodeWritable;
  readonly #http2: Http2Stream | undefined;
  readonly #link: StreamLink;
  readonly #consumesChunks: boolean;
  #full = false;
  #sent = 0;
  #calledBack = 0;
  /** How many writes the stream has dealt with, whether or not it called back. */
  #dealtWith = 0;
  /** The last chunk on its way to a stream that transfers none, which someone else may do. */
  #lent: Bytes | undefined;
  #flushing = false;
  #lookDue = false;
  #stopLooking = noop;
  #endCalled = false;
  /** Whether it has finished with no `'finish'` for us: in the old style, or while handed back. */
  #finishedUnseen = false;
  #writeError: Error | undefined;
  #dropped = false;

  readonly #onWritten = (error?: Error | null): void => {
    // A destroyed socket calls back without an error for a write that it dropped.
    if (this.#stream.destroyed && !this.#link.sawDone) this.#dropped = true;
    if (error && codeOf(error) !== 'ERR_STREAM_DESTROYED') this.#writeError ??= error;
    this.#noteDealtWith(++this.#calledBack);
  };

  readonly #onDrain = (): void => {
    this.#full = false;
    if (this.#calledBack === 0 && !hasBacklog(this.#stream)) this.#noteDealtWith(this.#sent);
    else this.noteProgress();
  };

  constructor(stream: NodeWritable) {
    super();
    this.#stream = stream;
    this.#http2 = http2StreamOf(stream);
    this.#consumesChunks = consumesChunks(stream);
    const onChange = (): void => {
      this.changed.notify();
      this.reportIfBroken();
    };
    this.#link = new StreamLink(stream, 'finish', onChange, [
      { target: stream, event: 'drain', listener: this.#onDrain },
      ...(this.#http2 ? [{ target: this.#http2, event: 'aborted', listener: onChange }] : []),
    ]);
    this.changed = this.#link.changed;
    this.#link.attach();
  }

  protected get hasRoom(): boolean {
    return !this.#full && !isDestroyed(this.#stream);
  }

  protected get inFlight(): boolean {
    // A stream that has dropped a write may yet say why.
    if (this.#dropped) return true;
    return this.#dealtWith < this.#sent && !this.#link.sawDone && !this.#finishedUnseen;
  }

  protected send(bytes: Bytes): void {
    const chunk = this.#consumesChunks ? (this.#lent = bytes) : standalone(bytes);
    // Set first, as both the callback and 'drain' may come before `write` returns.
    this.#sent++;
    this.#full = true;
    try {
      if (this.#write(asBuffer(chunk)) !== false) this.#full = false;
    } catch (error) {
      this.#sent--;
      this.#full = false;
      throw passThrough(error);
    }
  }

  protected throwIfBroken(sending: boolean): void {
    const link = this.#link;
    this.#attach();
    const failure = link.failure?.error ?? this.#writeError;
    // Newer Nodes fail a write that `destroy()` dropped, which is no error of the sink's own.
    const cancelled = this.#dropped && codeOf(failure) === 'ECANCELED';
    if (failure !== undefined && !cancelled) throw passThrough(failure);
    const cutOff = link.dead && (sending || this.inFlight);
    const ended = sending && (link.sawDone || isEnding(this.#stream));
    if (cutOff || ended || this.#wasResetQuietly()) throw closedError('sink');
  }

  protected override async flushSink(turn: Turn): Promise<void> {
    this.#flushing = true;
    if (this.inFlight && !this.#lookDue) void this.#lookForBacklog();
    try {
      await super.flushSink(turn);
    } finally {
      this.#flushing = false;
      this.#stopLooking();
    }
  }

  protected async closeSink(turn: Turn): Promise<void> {
    const stream = this.#stream;
    const link = this.#link;
    // Once ended, an HTTP/2 stream no longer tells a write that was sent from one that was dropped.
    if (this.#http2) await this.flushSink(turn);
    this.throwIfBroken(false);
    if (!this.#endCalled && !isEnding(stream) && !isDestroyed(stream)) {
      this.#endCalled = true;
      if (isOldStyle(stream)) this.#listenForOldStyleFinish();
      stream.end();
    }
    while (!this.#hasFinished()) {
      this.throwIfBroken(false);
      if (link.dead) throw closedError('sink');
      await link.changed.wait(turn);
    }
    this.throwIfBroken(false);
    // A file syncs, and reports some errors, only as it closes.
    while (link.sawDone && !link.sawClose && closesAfterFinish(stream) && isClosing(stream)) {
      await link.changed.wait(turn);
    }
    await link.leave();
    if (link.failure) throw passThrough(link.failure.error);
  }

  protected abortSink(reason: unknown): Promise<void> {
    // Destroyed without an error, an HTTP/2 stream tells its peer that it is complete.
    return this.#link.destroy(this.#http2 ? reason || closedError('writer') : reason);
  }

  protected override handBackSink(): void {
    this.#link.detach();
  }

  #write(chunk: Bytes): unknown {
    const stream = this.#stream;
    // A wrapper of a real stream's `write` may use its second argument as the encoding.
    const handWritten = stream.writable === undefined && isOldStyle(stream);
    if (handWritten && stream.write.length < 3) return stream.write(chunk, this.#onWritten);
    return stream.write(chunk, undefined, this.#onWritten);
  }

  #attach(): void {
    if (!this.#link.attached && !this.#link.sawClose) {
      // Its events may have come while nobody listened.
      if (!this.#link.hears('drain')) this.#full &&= needsDrain(this.#stream);
      this.#finishedUnseen ||= hasFinished(this.#stream);
    }
    this.#link.attach();
  }

  #noteDealtWith(count: number): void {
    this.#dealtWith = Math.max(this.#dealtWith, count);
    if (this.#lent?.length === 0) this.#writeError ??= detachedError('A chunk');
    if (this.#dealtWith === this.#sent) this.#lent = undefined;
    this.noteProgress();
  }

  /** Ends a flush that no callback does, once the stream shows nothing left. */
  async #lookForBacklog(): Promise<void> {
    this.#lookDue = true;
    await nextTask();
    this.#lookDue = false;
    const look = (): void => {
      if (this.hasRoom && !hasBacklog(this.#stream)) this.#noteDealtWith(this.#sent);
    };
    // Where callbacks come, the one for this flush may be a tick away.
    if (this.#flushing && this.#calledBack === 0) look();
    if (this.#flushing && this.inFlight) this.#stopLooking = poll(look);
  }

  /** For good, as such a stream may not show afterwards that it has finished. */
  #listenForOldStyleFinish(): void {
    for (const event of ['finish', 'end', 'close']) {
      this.#stream.on(event, () => {
        this.#finishedUnseen ||= event === 'finish' || isEnding(this.#stream);
        this.changed.notify();
      });
    }
  }

  #hasFinished(): boolean {
    return this.#link.sawDone || this.#finishedUnseen || hasFinished(this.#stream);
  }

  /** A response has no event for a reset, and a stream stays open after one that gives no error. */
  #wasResetQuietly(): boolean {
    const http2 = this.#http2;
    if (!http2?.aborted) return false;
    return http2.rstCode === 0 || http2 !== (this.#stream as NodeStream);
  }
}

/**
 * Writes to `process.stdout` or `process.stderr`. The whole process shares those, so unlike other
 * Writers this one stays usable: `close` flushes and lets go, and `abort` only lets go.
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
