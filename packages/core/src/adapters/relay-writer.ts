import { type FlushTurn, SerialWriter, type SinkWatcher } from '../base/serial-writer.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Sink } from '../contract.ts';
import { prepareWriter } from './to-writer.ts';

/**
 * The base of a Writer that passes bytes on to a sink. The slices that `give` gets are already
 * copies, so it hands them to `sink.writeOwned`.
 */
export abstract class RelayWriter extends SerialWriter {
  protected readonly sink: SerialWriter;

  constructor(sink: Sink) {
    super();
    this.sink = prepareWriter(sink)();
  }

  override watch(watcher: SinkWatcher): () => void {
    const stops = [super.watch(watcher), this.sink.watch(watcher)];
    return () => stops.forEach((stop) => stop());
  }

  protected override flushSink(turn: FlushTurn): Promise<void> {
    return this.sink.flush(turn);
  }

  protected closeSink(turn: Turn): Promise<void> {
    return this.sink.close(turn);
  }

  protected abortSink(reason: unknown): Promise<void> | void {
    return this.sink.abort(reason);
  }

  protected override handBackSink(turn: Turn): Promise<void> {
    return this.sink.handBack(turn);
  }
}
