import type { Condition } from '../cancel/condition.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes } from '../contract.ts';
import { closedError, passThrough } from '../errors.ts';
import { StreamWriter } from '../write/stream-writer.ts';
import { type NodeStream, StreamLink } from './stream-link.ts';

/** The part of a Node `Writable` that is used here. */
export interface NodeWritable extends NodeStream {
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  /** Set on `process.stdout` and `process.stderr`, which `pipe` too leaves open. */
  readonly _isStdio?: boolean;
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
    this.#link = new StreamLink(stream, 'finish', () => this.reportIfBroken());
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
    if (this.#dropped || cutOff || (sending && this.#stream.writableEnded)) {
      throw closedError('sink');
    }
  }

  protected async closeSink(turn: Turn): Promise<void> {
    const stream = this.#stream;
    const link = this.#link;
    if (stream._isStdio) {
      await this.flushSink(turn);
      return link.detach();
    }
    this.throwIfBroken(false);
    if (!stream.writableEnded && !link.dead) stream.end();
    while (!link.sawDone && !stream.writableFinished) {
      if (link.dead) throw closedError('sink');
      await link.changed.wait(turn);
      this.throwIfBroken(false);
    }
    await link.leave();
    // A file reports some errors only as it closes.
    if (link.failure) throw passThrough(link.failure.error);
  }

  protected abortSink(reason: unknown): Promise<void> {
    return this.#stream._isStdio ? this.#link.leave() : this.#link.destroy(reason);
  }

  protected override handBackSink(): void {
    this.#link.detach();
  }
}
