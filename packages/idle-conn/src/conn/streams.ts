import type { Bytes, TimeoutError } from '@x/core';
import { type FlushTurn, RelayReader, RelayWriter, type Turn } from '@x/core/internal';
import { Deadline } from './deadline.ts';

/** The input of an `IdleConn`. */
export class ConnReader extends RelayReader {
  readonly deadline: Deadline = new Deadline(this.queue, 'read');
  #endedBeforeIdle = false;

  /** An input that had `ended` is whole, however slowly it is read, and so keeps its clean end. */
  expireAsIdle(error: TimeoutError, ended: boolean): void {
    this.#endedBeforeIdle = ended;
    this.deadline.expireAsIdle(error);
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    const leftOver = this.deadline.closedAsIdle ? this.#takeLeftOver(max) : undefined;
    if (leftOver !== undefined) return leftOver;
    this.deadline.throwIfPassed();
    return this.source.tryRead(max);
  }

  protected nextChunk(max: number, { signal }: Turn): Promise<Bytes | null> {
    return this.deadline.during(() => this.source.read({ signal, max }));
  }

  /** What had arrived before an idle close. */
  #takeLeftOver(max: number): Bytes | null | undefined {
    try {
      const chunk = this.source.tryRead(max);
      if (chunk) return chunk;
    } catch {
      // The socket knows only that it was destroyed, and not why.
    }
    return this.#endedBeforeIdle ? null : undefined;
  }
}

/** The output of an `IdleConn`. */
export class ConnWriter extends RelayWriter {
  readonly deadline: Deadline = new Deadline(this.queue, 'write');

  /** Also tells a `copy` that is waiting for its source, before the socket's close does. */
  expireAsIdle(error: TimeoutError): void {
    this.deadline.expireAsIdle(error);
    for (const { onFailure } of this.watchers) onFailure?.(this.queue.errorFor(error));
  }

  protected give(bytes: Bytes, turn: Turn): Promise<number> {
    return this.deadline.during(() => this.sink.writeSome(bytes, turn));
  }

  protected override flushSink(turn: FlushTurn): Promise<void> {
    return this.deadline.during(() => super.flushSink(turn));
  }

  protected override closeSink(turn: Turn): Promise<void> {
    return this.deadline.during(() => super.closeSink(turn));
  }
}
