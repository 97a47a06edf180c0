import { type FlushTurn, SerialWriter } from '../base/serial-writer.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes, SinkWriter, WaitOptions, Writer } from '../contract.ts';

/** Adds the rest of `SinkWriter` to a hand-written Writer, trusting it to keep the contract. */
export class CustomWriter extends SerialWriter {
  protected override readonly keepsBytes: boolean = false;
  readonly #writer: Writer & Partial<SinkWriter> & { flush?(options: WaitOptions): Promise<void> };

  constructor(writer: Writer) {
    super();
    this.#writer = writer;
  }

  protected async give(bytes: Bytes, { signal }: Turn): Promise<number> {
    await this.#writer.write(bytes, { signal });
    return bytes.length;
  }

  /** Calls `flush` only on one of our Writers, such as `BufferedWriter`, known by `handBack`. */
  protected override flushSink({ signal, keepBuffered }: FlushTurn): Promise<void> | void {
    if (!keepBuffered && this.#writer.handBack) return this.#writer.flush?.({ signal });
  }

  protected closeSink({ signal }: Turn): Promise<void> {
    return this.#writer.close({ signal });
  }

  protected abortSink(reason: unknown): Promise<void> {
    return this.#writer.abort(reason);
  }

  /** The Writer may be from another copy of this package, and have a stream to hand back. */
  protected override handBackSink({ signal }: Turn): Promise<void> | void {
    return this.#writer.handBack?.({ signal });
  }
}
