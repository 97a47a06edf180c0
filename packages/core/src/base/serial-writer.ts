/// <reference lib="esnext.disposable" preserve="true" />
import { SerialQueue, type Turn } from '../cancel/serial-queue.ts';
import { throwIfCancelled } from '../cancel/wait.ts';
import type { Bytes, SinkWriter, WaitOptions } from '../contract.ts';
import { carriesCounts, closedError, isInterruption } from '../errors.ts';
import { characterBoundary, checkAttached, detachedError, plainBytes } from '../support/bytes.ts';
import { checkBytes, wrongType } from '../support/check.ts';

/** A write cannot be taken back at a cancel, so a sink is given at most this much at a time. */
const WRITE_SLICE = 65_536;

function firstSlice<View extends Uint8Array>(bytes: View): View {
  if (bytes.length <= WRITE_SLICE) return bytes;
  return bytes.subarray(0, characterBoundary(bytes, WRITE_SLICE)) as View;
}

/** Whether the caller may change its bytes after the write, or has given them to us for good. */
type Ownership = 'borrowed' | 'owned';

/** The {@link Turn} of a flush. A Writer that wraps another passes it on to that one's `flush`. */
export interface FlushTurn extends Turn {
  /** Set for the flush that ends a `write`: a `BufferedWriter` underneath goes on gathering bytes. */
  readonly keepBuffered?: boolean | undefined;
}

/** Hears what a sink does between calls. */
export interface SinkWatcher {
  /** The sink has dealt with something that it was given earlier. */
  readonly onProgress?: () => void;
  /** The sink will take no more, and a write would throw `error`. May be called repeatedly. */
  readonly onFailure?: (error: unknown) => void;
}

/** What all of our Writers share: argument checks, order, copying, counting, close and abort. */
export abstract class SerialWriter implements SinkWriter {
  /** Further waiting methods of a subclass go through this too. */
  protected readonly queue: SerialQueue = new SerialQueue('writer');
  /** Set to false by a subclass that is done with each slice once `give` settles. */
  protected readonly keepsBytes: boolean = true;
  protected readonly watchers: Set<SinkWatcher> = new Set();
  /** Whether the last `close` was cancelled. A later one can still finish the sink. */
  closeWasCancelled = false;
  #closeCalled = false;
  #finished = false;
  #aborting: Promise<void> | undefined;

  /**
   * Waits until the sink has room, gives it some of `bytes`, at least one, and returns how many.
   * It must reject promptly once `turn` aborts, with `bytesWritten` if it had given any.
   */
  protected abstract give(bytes: Bytes, turn: Turn): Promise<number> | number;

  /** `give` without waiting: 0 if the sink has no room, or if there is no telling. */
  protected giveNow(_bytes: Bytes): number {
    return 0;
  }

  /** Waits until the sink has dealt with all that it was given. */
  protected flushSink(_turn: FlushTurn): Promise<void> | void {}

  /** Finishes the sink. Called again if an earlier call was cancelled or failed. */
  protected abstract closeSink(turn: Turn): Promise<void> | void;

  /** Tears the sink down. Called at most once, and not after it has finished. */
  protected abstract abortSink(reason: unknown): Promise<void> | void;

  /** Lets go of what lies underneath. */
  protected handBackSink(_turn: Turn): Promise<void> | void {}

  write(bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    return this.#write([bytes], options, 'borrowed');
  }

  /** Like one `write` of all `chunks` joined, without joining them. */
  writev(chunks: readonly Uint8Array[], options?: WaitOptions): Promise<void> {
    return this.#write(chunks, options, 'borrowed');
  }

  /**
   * `write` for a caller that will never change `bytes`: they go uncopied, and it resolves as soon
   * as the sink has been given them. Follow the last one with `flush` or `close`.
   */
  writeOwned(bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    return this.#write([bytes], options, 'owned');
  }

  /** `writeOwned` of as much of `bytes`, not empty, as the sink takes at once. Gives the count. */
  async writeSome(bytes: Bytes, options?: WaitOptions): Promise<number> {
    try {
      this.#throwIfClosed();
      return await this.queue.run(options, (turn) => this.give(firstSlice(bytes), turn));
    } catch (error) {
      if (isInterruption(error)) error.bytesWritten ??= 0;
      throw error;
    }
  }

  /** `writeSome` without waiting: 0 if that cannot be done. */
  tryWriteSome(bytes: Bytes): number {
    return this.queue.idle && !this.#closeCalled ? this.giveNow(firstSlice(bytes)) : 0;
  }

  /** Tells `watcher` what can be seen of the sink, until the returned function is called. */
  watch(watcher: SinkWatcher): () => void {
    this.watchers.add(watcher);
    return () => void this.watchers.delete(watcher);
  }

  /** Waits until the sink has dealt with all earlier writes. */
  flush(options?: WaitOptions & Pick<FlushTurn, 'keepBuffered'>): Promise<void> {
    const keepBuffered = options?.keepBuffered;
    return this.queue.run(options, ({ signal }) => this.flushSink({ signal, keepBuffered }));
  }

  async close(options?: WaitOptions): Promise<void> {
    throwIfCancelled(options);
    if (this.#aborting) return this.#aborting;
    this.#closeCalled = true;
    await this.queue.run(options, async (turn) => {
      try {
        if (!this.#finished) await this.closeSink(turn);
        this.#finished = true;
      } finally {
        this.closeWasCancelled = !this.#finished && turn.signal.aborted;
      }
    });
  }

  abort(reason?: unknown): Promise<void> {
    if (this.#finished) return Promise.resolve();
    return (this.#aborting ??= this.#abort(reason));
  }

  async handBack(options?: WaitOptions): Promise<void> {
    if (this.#finished || this.queue.closed) return;
    await this.queue.run(options, (turn) => this.handBackSink(turn));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.abort();
  }

  async #abort(reason: unknown): Promise<void> {
    this.queue.close(reason);
    for (const { onFailure } of this.watchers) onFailure?.(closedError('writer', reason));
    await this.abortSink(reason);
  }

  #throwIfClosed(): void {
    this.queue.throwIfClosed();
    if (this.#closeCalled) throw closedError('writer');
  }

  async #write(
    chunks: readonly Uint8Array[],
    options: WaitOptions | undefined,
    ownership: Ownership,
  ): Promise<void> {
    let started = false;
    try {
      if (!Array.isArray(chunks)) throw wrongType('chunks', 'an array of Uint8Arrays', chunks);
      for (const bytes of chunks) checkBytes('bytes', bytes);
      this.#throwIfClosed();
      await this.queue.runYielding(options, (turn) => {
        started = true;
        return this.#giveAll(chunks, turn, ownership);
      });
    } catch (error) {
      if (isInterruption(error) && !started) error.bytesWritten = 0;
      throw error;
    }
  }

  async #giveAll(chunks: readonly Uint8Array[], turn: Turn, ownership: Ownership): Promise<void> {
    const owned = ownership === 'owned';
    let given = 0;
    try {
      for (const bytes of chunks) {
        const { length } = checkAttached('bytes', bytes);
        for (let start = 0; start < length;) {
          if (bytes.length < length) throw detachedError('bytes');
          const view = firstSlice(start > 0 ? bytes.subarray(start) : bytes);
          start += view.length;
          let slice = owned || !this.keepsBytes ? plainBytes(view) : new Uint8Array(view);
          for (;;) {
            if (given > 0) throwIfCancelled(turn);
            // Taken first, as the sink may transfer the buffer.
            const size = slice.length;
            if (size === 0) throw detachedError('bytes');
            const count = await this.give(slice, turn);
            given += count;
            if (count >= size) break;
            slice = slice.subarray(count);
          }
        }
      }
      if (!owned) await this.flushSink({ signal: turn.signal, keepBuffered: true });
    } catch (error) {
      if (carriesCounts(error)) error.bytesWritten = given + (error.bytesWritten ?? 0);
      throw error;
    }
  }
}
