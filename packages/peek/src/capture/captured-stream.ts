import type { WaitOptions } from '@x/core';
import { checkBytes, wrongType } from '@x/core/internal';
import { PeekReader, type PeekReaderOptions } from '../readers/peek-reader.ts';
import { CaptureQueue, type CaptureQueueOptions } from './capture-queue.ts';

/** Options of a {@link CapturedStream}, and of its reader. */
export interface CapturedStreamOptions extends CaptureQueueOptions, PeekReaderOptions {}

const queues = /* @__PURE__ */ new WeakMap<CapturedStream, CaptureQueue>();

/** The queue behind `stream`, for the other producers in this package. */
export function queueOf(stream: CapturedStream): CaptureQueue {
  const queue = queues.get(stream);
  if (!queue) throw wrongType('stream', 'a CapturedStream', stream);
  return queue;
}

/**
 * One direction of a captured connection: a producer pushes data and gaps in order, and a consumer
 * parses them from `reader`. Once that is closed, whatever is pushed is dropped.
 *
 * @example
 * ```ts
 * import { CapturedStream, LostDataError } from '@x/peek';
 *
 * const stream = new CapturedStream();
 * await stream.push(new TextEncoder().encode('GET /ind'));
 * stream.pushGap(1460);
 * await stream.reader.readLine().catch((error) => {
 *   if (error instanceof LostDataError) console.log(error.lost, error.partial);
 * });
 * ```
 */
export class CapturedStream {
  /** A gap is one `LostDataError`, after which reading goes on with the bytes behind it. */
  readonly reader: PeekReader;
  readonly #queue: CaptureQueue;

  constructor(options: CapturedStreamOptions = {}) {
    this.#queue = new CaptureQueue(options);
    this.reader = new PeekReader(this.#queue, options);
    queues.set(this, this.#queue);
  }

  /**
   * Adds a copy of `bytes` at once, then waits while the consumer is too far behind. Cancelling
   * ends only that wait, and `error.bytesWritten` says whether the bytes were added.
   */
  async push(bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    checkBytes('bytes', bytes);
    return this.#queue.push(bytes.length, options, () => this.#queue.add(bytes));
  }

  /** Says that `length` bytes are missing here. */
  pushGap(length: number): void {
    this.#queue.throwIfEnded();
    this.#queue.addGap(length);
  }

  /** Ends the stream after what has been pushed. Can be repeated. */
  end(): void {
    this.#queue.end();
  }

  /** Ends the stream with `error`, which the reader throws after what has been pushed. */
  fail(error: unknown): void {
    this.#queue.end({ error });
  }
}
