import type { NodeStream } from './stream-state.ts';

/** The most bytes to keep: several times what a pipe and its stream can hold when the child exits. */
const MAX_KEPT_BYTES = 4 * 2 ** 20;

/**
 * When a child process exits, Node resumes its output and so discards what nobody has read. If that
 * happens while we have handed the stream back, this keeps the chunks for our next read. It keeps
 * nothing if someone has added a `'data'` listener since, as that is the stream's new reader.
 */
export class ChildOutputBuffer {
  readonly #stream: NodeStream;
  readonly #otherListeners: readonly unknown[];
  /** `undefined` once there was too much to keep. */
  #chunks: unknown[] | undefined = [];
  #length = 0;

  readonly #onResume = (): void => {
    const stream = this.#stream;
    if (!stream.readableFlowing) return;
    stream.removeListener('resume', this.#onResume);
    const noNewReader = stream.listeners!('data').every((each) =>
      this.#otherListeners.includes(each),
    );
    if (noNewReader) stream.on('data', this.#onData);
  };

  readonly #onData = (chunk: unknown): void => {
    this.#length += (chunk as { length: number }).length;
    if (this.#length > MAX_KEPT_BYTES) this.#chunks = undefined;
    this.#chunks?.push(chunk);
  };

  constructor(stream: NodeStream, otherListeners: readonly unknown[]) {
    this.#stream = stream;
    this.#otherListeners = otherListeners;
    stream.on('resume', this.#onResume);
  }

  /** Stops, and gives what it has kept: `undefined` if some of that is lost. */
  stop(): unknown[] | undefined {
    this.#stream.removeListener('resume', this.#onResume);
    this.#stream.removeListener('data', this.#onData);
    return this.#chunks;
  }
}
