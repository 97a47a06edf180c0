import { type Bytes, onAbort, type Sink, type SinkWriter } from '@x/core';
import { type FlushTurn, RelayWriter, type SinkWatcher, type Turn } from '@x/core/internal';
import { noop } from '../noop.ts';
import { type AbortableOptions, closesOnAbort, SignalBinding } from './signal-binding.ts';

/**
 * Binds `sink` to `signal`. Once that aborts, waiting and later calls of `write` and `close` reject
 * at once, and the sink is handed back whole for its next user: aborting or disposing of this
 * writer then leaves it open. `error.bytesWritten` says how much of a write the sink was given.
 *
 * It listens to the signal until `close`, `abort` or `handBack`. To be done with it and keep the
 * sink, call `handBack`.
 */
export function abortableWriter(
  sink: Sink,
  signal: AbortSignal,
  options: AbortableOptions = {},
): SinkWriter {
  return new AbortableWriter(sink, signal, closesOnAbort(signal, options));
}

class AbortableWriter extends RelayWriter {
  readonly #signal: AbortSignal;
  readonly #binding: SignalBinding;
  readonly #closeOnAbort: boolean;

  constructor(sink: Sink, signal: AbortSignal, closeOnAbort: boolean) {
    super(sink);
    this.#signal = signal;
    this.#closeOnAbort = closeOnAbort;
    this.#binding = new SignalBinding(signal, (reason) => {
      this.queue.interrupt(reason);
      (closeOnAbort ? this.sink.abort(reason) : this.sink.handBack()).catch(noop);
    });
    this.#binding.listen();
  }

  override watch(watcher: SinkWatcher): () => void {
    const stopListening = onAbort(this.#signal, (reason) =>
      watcher.onFailure?.(this.queue.errorFor(reason)),
    );
    // Watching takes hold of the sink, which after an abort is its next user's.
    if (this.#signal.aborted) return noop;
    const stopWatching = super.watch(watcher);
    return () => {
      stopListening();
      stopWatching();
    };
  }

  protected give(bytes: Bytes, turn: Turn): Promise<number> {
    this.#binding.beforeUse();
    return this.sink.writeSome(bytes, turn);
  }

  protected override flushSink(turn: FlushTurn): Promise<void> {
    this.#binding.beforeUse();
    return super.flushSink(turn);
  }

  protected override async closeSink(turn: Turn): Promise<void> {
    this.#binding.beforeUse();
    try {
      await super.closeSink(turn);
    } finally {
      // A close that was only cancelled can be tried again.
      if (!turn.signal.aborted) this.#binding.release();
    }
  }

  protected override abortSink(reason: unknown): Promise<void> | void {
    this.#binding.release();
    if (this.#closeOnAbort || !this.#signal.aborted) return super.abortSink(reason);
  }

  protected override handBackSink(turn: Turn): Promise<void> {
    this.#binding.release();
    return super.handBackSink(turn);
  }
}
