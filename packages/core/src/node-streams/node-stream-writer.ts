import type { Condition } from '../cancel/condition.ts';
import { awaitTeardown } from '../cancel/grace.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes, WaitOptions } from '../contract.ts';
import { closedError, passThrough } from '../errors.ts';
import { StreamWriter } from '../write/stream-writer.ts';
import { type Http2Stream, http2StreamOf } from './http2.ts';
import { type NodeStream, StreamLink } from './stream-link.ts';

/** The part of a Node `Writable` that is used here. */
export interface NodeWritable extends NodeStream {
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  /** Set on `process.stdout` and `process.stderr`, which `pipe` too leaves open. */
  readonly _isStdio?: boolean;
  readonly _writableState?: { readonly autoDestroy?: boolean; readonly emitClose?: boolean };
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): boolean;
  end(): unknown;
}

function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code;
}

/** Writes to a Node `Writable`. */
export class NodeStreamWriter extends StreamWriter {
  protected readonly changed: Condition;
  readonly #stream: NodeWritable;
  readonly #http2: Http2Stream | undefined;
  readonly #link: StreamLink;
  #writeError: Error | undefined;
  #dropped = false;

  readonly #onWritten = (error?: Error | null): void => {
    // A destroyed socket calls back without an error for a write that it dropped.
    if (this.#stream.destroyed) this.#dropped = true;
    if (error && codeOf(error) !== 'ERR_STREAM_DESTROYED') this.#writeError ??= error;
    this.acknowledge();
  };

  constructor(stream: NodeWritable) {
    super();
    this.#stream = stream;
    this.#http2 = http2StreamOf(stream);
    const onReset = (): void => {
      this.changed.notify();
      this.reportIfBroken();
    };
    const resets = this.#http2 && { target: this.#http2, event: 'aborted', listener: onReset };
    this.#link = new StreamLink(stream, 'finish', () => this.reportIfBroken(), resets);
    this.changed = this.#link.changed;
  }

  protected send(bytes: Bytes): boolean {
    return this.#stream.write(bytes, this.#onWritten);
  }

  protected throwIfBroken(sending: boolean): void {
    const link = this.#link;
    link.attach();
    const failure = link.failure?.error ?? this.#writeError;
    // Newer Nodes fail a write that `destroy()` dropped, which is no error of the sink's own.
    const cancelled = this.#dropped && codeOf(failure) === 'ECANCELED';
    if (failure !== undefined && !cancelled) throw passThrough(failure);
    const cutOff = link.dead && (sending || this.inFlight);
    const ended = sending && this.#stream.writableEnded;
    if (this.#dropped || cutOff || ended || this.#wasResetQuietly()) throw closedError('sink');
  }

  protected async closeSink(turn: Turn): Promise<void> {
    const stream = this.#stream;
    const link = this.#link;
    // Once ended, an HTTP/2 stream no longer tells a write that was sent from one that was dropped.
    if (this.#http2) await this.flushSink(turn);
    this.throwIfBroken(false);
    if (!stream.writableEnded && !link.dead) stream.end();
    while (!link.sawDone && !stream.writableFinished) {
      if (link.dead) throw closedError('sink');
      await link.changed.wait(turn);
      this.throwIfBroken(false);
    }
    // A file syncs, and reports some errors, only as it closes.
    while (this.#isClosing()) await link.changed.wait(turn);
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

  /** Whether the stream is destroying itself after its finish, and will say when it is done. */
  #isClosing(): boolean {
    const { destroyed, closed, _writableState: state } = this.#stream;
    if (!state?.autoDestroy || !state.emitClose || !destroyed || closed !== false) return false;
    return this.#link.sawDone && !this.#link.sawClose;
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
