import { Writable } from 'node:stream';
import { joined } from './bytes.ts';

/** A sink that a test stalls and breaks by hand. It keeps chunks uncopied, as a real sink may. */
export class ScriptedSink {
  readonly chunks: Uint8Array[] = [];
  closes = 0;
  aborts = 0;
  #stalled: Promise<void> | undefined;
  #resume: (() => void) | undefined;
  #failure: { readonly error: unknown } | undefined;

  get bytes(): Uint8Array<ArrayBuffer> {
    return joined(this.chunks);
  }

  /** From now on a write or close does not finish until `resume`. */
  stall(): this {
    this.#stalled ??= new Promise((resolve) => (this.#resume = resolve));
    return this;
  }

  resume(): this {
    this.#stalled = undefined;
    this.#resume?.();
    return this;
  }

  /** From now on a write or close fails. */
  fail(error: unknown): this {
    this.#failure = { error };
    return this.resume();
  }

  asNodeStream(): Writable {
    const stream: Writable = new Writable({
      write: (chunk: Buffer, _, done) => void this.#write(chunk).then(() => done(), done),
      final: (done) => void this.#close().then(() => done(), done),
      destroy: (error, done) => {
        if (!stream.writableFinished) this.aborts++;
        done(error);
      },
    });
    return stream;
  }

  asWebStream(): WritableStream<Uint8Array> {
    return new WritableStream({
      write: (chunk) => this.#write(chunk),
      close: () => this.#close(),
      abort: () => void this.aborts++,
    });
  }

  async #write(chunk: Uint8Array): Promise<void> {
    await this.#ready();
    this.chunks.push(chunk);
  }

  async #close(): Promise<void> {
    await this.#ready();
    this.closes++;
  }

  async #ready(): Promise<void> {
    await this.#stalled;
    if (this.#failure) throw this.#failure.error;
  }
}
