import type { Condition } from '../cancel/condition.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes } from '../contract.ts';
import { checkAttached } from '../support/bytes.ts';
import { SerialWriter, type SinkWatcher } from './serial-writer.ts';

/** Writes to a stream that queues whatever it is given, and signals when its queue is full. */
export abstract class StreamWriter extends SerialWriter {
  /** Notified at `noteProgress`, and by the subclass when the stream breaks. */
  protected abstract readonly changed: Condition;

  protected abstract get hasRoom(): boolean;

  /** Whether some chunk is still on its way. */
  protected abstract get inFlight(): boolean;

  /** Queues `bytes`. */
  protected abstract send(bytes: Bytes): void;

  /** Throws if what was sent may not have arrived. */
  protected abstract throwIfBytesLost(): void;

  /** Throws then too, and also if no more can be sent. */
  protected abstract throwIfUnwritable(): void;

  override watch(watcher: SinkWatcher): () => void {
    const stop = super.watch(watcher);
    this.reportIfBroken();
    return stop;
  }

  /** For the subclass to call when the stream may have broken. */
  protected reportIfBroken(): void {
    for (const { onFailure } of this.watchers) {
      try {
        if (onFailure) this.throwIfUnwritable();
      } catch (error) {
        onFailure?.(error);
      }
    }
  }

  /** For the subclass to call when the stream has dealt with something. */
  protected noteProgress(): void {
    this.changed.notify();
    for (const { onProgress } of this.watchers) onProgress?.();
  }

  protected give(bytes: Bytes, turn: Turn): Promise<number> | number {
    this.queue.throwIfClosed();
    return this.giveNow(bytes) || this.changed.wait(turn).then(() => this.give(bytes, turn));
  }

  protected override giveNow(bytes: Bytes): number {
    this.throwIfUnwritable();
    if (!this.hasRoom) return 0;
    // Taken first, as the stream may transfer the buffer.
    const { length } = checkAttached('A chunk', bytes);
    this.send(bytes);
    return length;
  }

  protected override async flushSink(turn: Turn): Promise<void> {
    for (;;) {
      this.throwIfBytesLost();
      if (!this.inFlight) return;
      await this.changed.wait(turn);
    }
  }
}
