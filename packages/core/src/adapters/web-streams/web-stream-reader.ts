import { ChunkEncoder } from '../../base/chunk-encoder.ts';
import { whenReleasedBehind } from '../../base/origins.ts';
import { PollingReader } from '../../base/polling-reader.ts';
import { awaitTeardown } from '../../cancel/await-teardown.ts';
import { waitForPromise } from '../../cancel/wait.ts';
import type { Bytes, WaitOptions } from '../../contract.ts';
import { passThrough } from '../../errors.ts';
import { noop } from '../../support/noop.ts';

/** Reads a `ReadableStream`, which it locks from a read until a cancel, the end or `handBack`. */
export class WebStreamReader extends PollingReader {
  readonly #stream: ReadableStream<unknown>;
  readonly #encoder = new ChunkEncoder();
  #lock: ReadableStreamDefaultReader<unknown> | undefined;
  #arrived: Bytes | undefined;
  #cancelling: Promise<void> | undefined;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;

  readonly #onRead = ({ done, value }: ReadableStreamReadResult<unknown>): void => {
    try {
      const bytes = done ? this.#end() : this.#encoder.encode(value);
      if (bytes?.length) this.#arrived = bytes;
      else if (bytes) this.noteEmptyChunk();
    } catch (error) {
      this.#fail(error);
    }
    if (!this.yielding) this.pollAgain();
  };

  readonly #onRejected = (error: unknown): void => {
    // If we have released the lock, that is what rejected the read.
    if (this.#lock) this.#fail(error);
    this.pollAgain();
  };

  constructor(stream: ReadableStream<unknown>) {
    super();
    this.#stream = stream;
  }

  override async whenReleased(options?: WaitOptions): Promise<void> {
    await waitForPromise(options, Promise.resolve(this.#cancelling));
    await whenReleasedBehind(this.#stream, options);
  }

  protected override pollChunk(): Bytes | null | undefined {
    if (this.#failure) throw this.#failure.error;
    const chunk = this.#arrived;
    this.#arrived = undefined;
    return chunk ?? (this.#ended ? null : undefined);
  }

  protected override expectChunk(): void {
    (this.#lock ??= this.#stream.getReader()).read().then(this.#onRead, this.#onRejected);
  }

  /** Releasing the lock withdraws a pending read, but one that has its chunk still delivers it. */
  protected override recallChunk(): boolean {
    this.#unlock();
    return false;
  }

  protected override closeSource(): Promise<void> {
    return awaitTeardown(this.#cancel());
  }

  protected override handBackSource(): number {
    this.#unlock();
    return 0;
  }

  #end(): Bytes | null {
    this.#ended = true;
    this.#unlock();
    return this.#encoder.end();
  }

  #fail(error: unknown): void {
    this.#failure = { error: passThrough(error) };
    void this.#cancel(error);
  }

  #cancel(reason?: unknown): Promise<void> {
    this.#unlock();
    return (this.#cancelling ??= this.#stream.cancel(reason).catch(noop));
  }

  #unlock(): void {
    this.#lock?.releaseLock();
    this.#lock = undefined;
  }
}
