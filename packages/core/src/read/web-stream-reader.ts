import { awaitTeardown } from '../cancel/grace.ts';
import { onAbort } from '../cancel/on-abort.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import { throwIfCancelled } from '../cancel/wait.ts';
import type { Bytes } from '../contract.ts';
import { passThrough } from '../errors.ts';
import { noop } from '../noop.ts';
import { ChunkEncoder } from './chunk-encoder.ts';
import { SerialReader } from './serial-reader.ts';

/** Reads a `ReadableStream`, which it locks from a read until a cancel, the end or `handBack`. */
export class WebStreamReader extends SerialReader {
  readonly #stream: ReadableStream<unknown>;
  readonly #encoder = new ChunkEncoder();
  #lock: ReadableStreamDefaultReader<unknown> | undefined;
  #ended = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(stream: ReadableStream<unknown>) {
    super();
    if (stream.locked) throw new TypeError('source is a ReadableStream locked to another reader');
    this.#stream = stream;
  }

  protected override pollChunk(): null | undefined {
    if (this.#failure) throw this.#failure.error;
    return this.#ended ? null : undefined;
  }

  protected async nextChunk(_max: number, turn: Turn): Promise<Bytes | null> {
    const lock = (this.#lock ??= this.#stream.getReader());
    // Releasing the lock withdraws a pending read, and its chunk stays in the stream.
    const stopListening = onAbort(turn.signal, () => this.#unlock());
    try {
      for (;;) {
        const { done, value } = await lock.read();
        if (done) break;
        const bytes = this.#encoder.encode(value);
        if (bytes.length > 0) return bytes;
      }
      this.#ended = true;
      this.#unlock();
      return this.#encoder.end();
    } catch (error) {
      throwIfCancelled(turn);
      this.#failure = { error: passThrough(error) };
      this.#cancel(error).catch(noop);
      throw error;
    } finally {
      stopListening();
    }
  }

  protected override closeSource(): Promise<void> {
    return awaitTeardown(this.#cancel());
  }

  protected override handBackSource(): number {
    this.#unlock();
    return 0;
  }

  #cancel(reason?: unknown): Promise<void> {
    this.#unlock();
    return this.#stream.cancel(reason);
  }

  #unlock(): void {
    this.#lock?.releaseLock();
    this.#lock = undefined;
  }
}
