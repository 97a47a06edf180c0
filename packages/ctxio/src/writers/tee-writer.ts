import type { Bytes, Sink, SinkWriter } from '@x/core';
import {
  type FlushTurn,
  isInterruption,
  prepareWriter,
  SerialWriter,
  type SinkWatcher,
  type Turn,
  waitFor,
} from '@x/core/internal';
import { checkList } from '../check-list.ts';
import { noop } from '../noop.ts';

/**
 * A Writer that gives every byte to all `sinks`, at the pace of the slowest, and closes or aborts
 * them together. The first failure fails the writer.
 *
 * The sinks never drift apart: of a cancelled write each gets exactly `error.bytesWritten` bytes,
 * though one that is stuck gets the last of them only when it has room.
 */
export function teeWriter(sinks: readonly Sink[]): SinkWriter {
  const prepared = checkList('sinks', sinks).map(prepareWriter);
  return new TeeWriter(prepared.map((take) => take()));
}

class TeeWriter extends SerialWriter {
  readonly #sinks: readonly SerialWriter[];
  /** The last slice, on its way to the sinks. Once it has failed, it stays. */
  #delivery: Promise<unknown> = Promise.resolve();

  constructor(sinks: readonly SerialWriter[]) {
    super();
    this.#sinks = sinks;
  }

  override watch(watcher: SinkWatcher): () => void {
    const stops = [super.watch(watcher), ...this.#sinks.map((sink) => sink.watch(watcher))];
    return () => stops.forEach((stop) => stop());
  }

  protected async give(bytes: Bytes, turn: Turn): Promise<number> {
    await this.#awaitDelivery(turn);
    const { length } = bytes;
    // Each sink gets its own copy, as it may detach the memory.
    const chunks = this.#sinks.map((_, index) => (index === 0 ? bytes : bytes.slice()));
    // Not cancellable: a cancel could leave a slice with some sinks and not with others.
    this.#delivery = this.#onAll((sink, index) => sink.writeOwned(chunks[index]!));
    this.#delivery.catch(noop);
    return length;
  }

  protected override async flushSink(turn: FlushTurn): Promise<void> {
    await this.#awaitDelivery(turn);
    await this.#onAll((sink) => sink.flush(turn));
  }

  protected async closeSink(turn: Turn): Promise<void> {
    // Flushed first, so that no sink looks complete if another has lost bytes.
    await this.flushSink(turn);
    await this.#onAll((sink) => sink.close(turn));
  }

  protected abortSink(reason: unknown): Promise<void> {
    return this.#onAll((sink) => sink.abort(reason));
  }

  protected override handBackSink(turn: Turn): Promise<void> {
    return this.#onAll((sink) => sink.handBack(turn));
  }

  async #onAll(call: (sink: SerialWriter, index: number) => Promise<void>): Promise<void> {
    await Promise.all(this.#sinks.map(call));
  }

  async #awaitDelivery(turn: Turn): Promise<void> {
    try {
      await waitFor(turn, (resolve, reject) => void this.#delivery.then(resolve, reject));
    } catch (error) {
      // That slice has been counted already.
      if (isInterruption(error)) delete error.bytesWritten;
      throw error;
    }
  }
}
