import { Readable } from 'node:stream';

type Step = IteratorResult<Uint8Array<ArrayBuffer>, undefined>;

/** An async iterator that a test feeds by hand. Until then, `next` never answers. */
export class ScriptedSource implements AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
  /** Calls of `return`. */
  closes = 0;
  /** Bytes given out so far. */
  taken = 0;
  readonly #chunks: Uint8Array<ArrayBuffer>[] = [];
  #position = 0;
  #last: (() => Step) | undefined;
  #wake: (() => void) | undefined;

  /** Strings go as UTF-8. */
  push(...chunks: (Uint8Array<ArrayBuffer> | string)[]): this {
    for (const chunk of chunks) {
      this.#chunks.push(typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk);
    }
    this.#wake?.();
    return this;
  }

  end(): this {
    this.#last = () => ({ done: true, value: undefined });
    return this.push();
  }

  /** Fails once the chunks pushed so far have been taken. */
  fail(error: unknown): this {
    this.#last = () => {
      throw error;
    };
    return this.push();
  }

  async next(): Promise<Step> {
    while (this.#position === this.#chunks.length) {
      if (this.#last) return this.#last();
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    const value = this.#chunks[this.#position++]!;
    this.taken += value.length;
    return { done: false, value };
  }

  async return(): Promise<Step> {
    this.closes++;
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  asNodeStream(): Readable {
    const pushNext = async (): Promise<void> => {
      let step = await this.next();
      while (step.value?.length === 0) step = await this.next();
      stream.push(step.value ?? null);
    };
    const stream: Readable = new Readable({
      read: () => void pushNext().catch((error: Error) => stream.destroy(error)),
      destroy: (error, callback) => void this.return().then(() => callback(error)),
    });
    return stream;
  }

  asWebStream(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return new ReadableStream(
      {
        pull: async (controller) => {
          const { done, value } = await this.next();
          if (done) controller.close();
          else controller.enqueue(value);
        },
        cancel: async () => void (await this.return()),
      },
      { highWaterMark: 0 },
    );
  }
}
