import { type Bytes, onAbort, type Source, type SourceReader } from '@x/core';
import {
  Alarm,
  concatBytes,
  RelayReader,
  throwIfCancelled,
  TimeSlice,
  type Turn,
} from '@x/core/internal';
import { type BatchRules, batchRules, type TimedReaderOptions } from './batch-rules.ts';

/** Options of {@link TimedReader.readBatch}. They override the reader's for this call. */
export interface ReadBatchOptions extends TimedReaderOptions {
  /** Rejects the call. What it had gathered comes first in the next one. */
  signal?: AbortSignal | undefined;
}

/** A Reader that groups bytes by size and time. `read` waits for a first byte, then for a batch. */
export interface TimedReader extends SourceReader {
  /**
   * Gives a batch, which may be empty, or `null` at the end. With neither `chunkTimeout` nor
   * `timeout` it gives what is there, after one turn of the event loop. Bytes that came before the
   * source's end or error are a batch of their own.
   *
   * Unlike other calls, it resolves at its `timeout`, which starts when earlier reads have settled.
   */
  readBatch(options?: ReadBatchOptions): Promise<Bytes | null>;
}

/** Reads a serial line, terminal or child process, where only a pause tells that a message is over. */
export function timedReader(source: Source, options: TimedReaderOptions = {}): TimedReader {
  return new BatchingReader(source, { ...options }, batchRules(options));
}

class BatchingReader extends RelayReader implements TimedReader {
  readonly #defaults: TimedReaderOptions;
  readonly #defaultRules: BatchRules;
  /** An error of the source that waits behind the last batch. */
  #failure: { readonly error: unknown } | undefined;

  constructor(source: Source, defaults: TimedReaderOptions, defaultRules: BatchRules) {
    super(source);
    this.#defaults = defaults;
    this.#defaultRules = defaultRules;
  }

  async readBatch(options: ReadBatchOptions = {}): Promise<Bytes | null> {
    const rules = batchRules(options, this.#defaults);
    return this.queue.run({ signal: options.signal }, (turn) => this.#readBatch(rules, turn));
  }

  protected async nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    const rules = this.#defaultRules;
    const blockSize = Math.min(max, rules.blockSize);
    this.#throwIfFailed();
    const first = await this.source.read({ signal: turn.signal, max: blockSize });
    return first && this.#readBatch({ ...rules, blockSize }, turn, [first]);
  }

  async #readBatch(rules: BatchRules, turn: Turn, chunks: Bytes[] = []): Promise<Bytes | null> {
    this.#throwIfFailed();
    try {
      const ended = await gather(this.source, chunks, rules, turn);
      if (ended && chunks.length === 0) return null;
    } catch (error) {
      if (turn.signal.aborted || chunks.length === 0) {
        this.source.unread(concatBytes(chunks));
        throw error;
      }
      this.#failure = { error };
    }
    return chunks.length === 1 ? chunks[0]! : concatBytes(chunks);
  }

  #throwIfFailed(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
  }
}

/** Adds to `chunks` until they are a batch. Says whether the source has ended. */
async function gather(
  source: SourceReader,
  chunks: Bytes[],
  { blockSize, chunkTimeout, timeout, waitForFirstByte }: BatchRules,
  turn: Turn,
): Promise<boolean> {
  const controller = new AbortController();
  const { signal } = controller;
  const alarm = new Alarm(() => controller.abort(null), { afterIo: true, keepAlive: true });
  const stopListening = onAbort(turn.signal, (reason) => controller.abort(reason));
  const deadline = performance.now() + timeout;
  const timeSlice = new TimeSlice();
  try {
    for (let length = chunks[0]?.length ?? 0; length < blockSize;) {
      const pause = length === 0 && waitForFirstByte ? Infinity : chunkTimeout;
      alarm.setAt(Math.min(performance.now() + pause, deadline));
      if (timeSlice.isUp) await timeSlice.yield();
      const chunk = await source.read({ signal, max: blockSize - length });
      if (chunk === null) return true;
      chunks.push(chunk);
      length += chunk.length;
    }
  } catch (error) {
    throwIfCancelled(turn);
    if (!signal.aborted) throw error;
  } finally {
    stopListening();
    alarm.clear();
  }
  return false;
}
