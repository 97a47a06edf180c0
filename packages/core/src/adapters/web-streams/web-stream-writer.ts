import { StreamWriter } from '../../base/stream-writer.ts';
import { Condition } from '../../cancel/condition.ts';
import { awaitTeardown } from '../../cancel/await-teardown.ts';
import type { Turn } from '../../cancel/serial-queue.ts';
import { waitForPromise } from '../../cancel/wait.ts';
import type { Bytes } from '../../contract.ts';
import { passThrough } from '../../errors.ts';
import { standalone } from '../../support/bytes.ts';

/** Writes to a `WritableStream`, which it locks from a write until it is done or handed back. */
export class WebStreamWriter extends StreamWriter {
  protected readonly changed: Condition = new Condition();
  readonly #stream: WritableStream<Bytes>;
  #lock: WritableStreamDefaultWriter<Bytes> | undefined;
  #closing: Promise<void> | undefined;
  #failure: { readonly error: unknown } | undefined;
  #unacknowledged = 0;
  #full = false;

  readonly #onWritten = (): void => {
    if (--this.#unacknowledged === 0) this.#full = false;
    this.noteProgress();
  };

  readonly #onFailed = (error: unknown): void => {
    this.#failure ??= { error: passThrough(error) };
    this.#onWritten();
  };

  constructor(stream: WritableStream<Bytes>) {
    super();
    this.#stream = stream;
  }

  protected get hasRoom(): boolean {
    return !this.#full;
  }

  protected get inFlight(): boolean {
    return this.#unacknowledged > 0;
  }

  protected send(bytes: Bytes): void {
    this.#lock!.write(standalone(bytes)).then(this.#onWritten, this.#onFailed);
    this.#unacknowledged++;
    this.#full = (this.#lock?.desiredSize ?? 0) <= 0;
  }

  protected throwIfBytesLost(): void {
    if (this.#failure) throw this.#failure.error;
  }

  protected throwIfUnwritable(): void {
    this.throwIfBytesLost();
    this.#lock ??= this.#takeLock();
  }

  protected async closeSink(turn: Turn): Promise<void> {
    await this.flushSink(turn);
    this.handBackSink();
    const closing = (this.#closing ??= this.#stream.close().catch((error: unknown) => {
      this.#failure ??= { error: passThrough(error) };
    }));
    await waitForPromise(turn, closing);
    this.throwIfBytesLost();
  }

  protected abortSink(reason: unknown): Promise<void> {
    this.handBackSink();
    return awaitTeardown(this.#stream.abort(reason));
  }

  protected override handBackSink(): void {
    this.#lock?.releaseLock();
    this.#lock = undefined;
  }

  #takeLock(): WritableStreamDefaultWriter<Bytes> {
    const lock = this.#stream.getWriter();
    lock.closed.catch((error: unknown) => {
      // Releasing the lock rejects it too.
      if (lock !== this.#lock) return;
      this.#failure ??= { error: passThrough(error) };
      this.changed.notify();
      this.reportIfBroken();
    });
    return lock;
  }
}
