import type { Condition } from '../cancel/condition.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes } from '../contract.ts';
import { passThrough } from '../errors.ts';
import { SerialWriter, type SinkWatcher } from './serial-writer.ts';

/** Writes to a stream that queues whatever it is given and acknowledges each chunk later. */
export abstract class StreamWriter extends SerialWriter {
  /** Notified at each acknowledgement, and by the subclass when the stream breaks. */
  protected abstract readonly changed: Condition;
  #unacknowledged = 0;
  #full = false;

  /** Queues `bytes`, to be followed by one `acknowledge`. Returns whether there is room for more. */
  protected abstract send(bytes: Bytes): boolean;

  /** Throws if what was sent may not have arrived, or if `sending` and no more can be. */
  protected abstract throwIfBroken(sending: boolean): void;

  override watch(watcher: SinkWatcher): () => void {
    const stop = super.watch(watcher);
    this.reportIfBroken();
    return stop;
  }

  /** For the subclass to call when the stream may have broken. */
  protected reportIfBroken(): void {
    for (const { onFailure } of this.watchers) {
      try {
        if (onFailure) this.throwIfBroken(true);
      } catch (error) {
        onFailure?.(error);
      }
    }
  }

  protected acknowledge(): void {
    if (--this.#unacknowledged === 0) this.#full = false;
    this.changed.notify();
    for (const { onProgress } of this.watchers) onProgress?.();
  }

  protected give(bytes: Bytes, turn: Turn): Promise<number> | number {
    if (this.#full) return this.flushSink(turn).then(() => this.give(bytes, turn));
    this.queue.throwIfClosed();
    return this.giveNow(bytes);
  }

  protected override giveNow(bytes: Bytes): number {
    if (this.#full) return 0;
    this.throwIfBroken(true);
    // Taken first, as the stream may transfer the buffer.
    const { length } = bytes;
    this.#unacknowledged++;
    try {
      this.#full = !this.send(bytes) && this.inFlight;
    } catch (error) {
      // Refused outright, so no acknowledgement will come.
      this.#unacknowledged--;
      throw passThrough(error);
    }
    return length;
  }

  protected override async flushSink(turn: Turn): Promise<void> {
    for (;;) {
      this.throwIfBroken(false);
      if (this.#unacknowledged === 0) return;
      await this.changed.wait(turn);
    }
  }

  /** Whether some chunk is still on its way. */
  protected get inFlight(): boolean {
    return this.#unacknowledged > 0;
  }
}
