import { checkInteger, checkOptional, checkOptions } from '@x/core/internal';
import { RingConsumer, type RingReader } from './ring-reader.ts';
import { type RingSpan, RingStore } from './ring-store.ts';
import { RingProducer, type RingWriter } from './ring-writer.ts';

export type { RingReader, RingSpan, RingWriter };

/** Options of a {@link RingBuffer}. */
export interface RingBufferOptions {
  /**
   * Writes never wait: the oldest bytes give way, and are counted in `dropped`. This departs from
   * the contract, as the reader then misses bytes without an error.
   */
  overwrite?: boolean | undefined;
}

/**
 * A bounded queue of bytes between one producer and one consumer, each of which can work in place.
 *
 * @example
 * ```ts
 * import { RingBuffer } from '@x/bytebuf';
 *
 * const { reader, writer } = new RingBuffer(1024);
 * const space = await writer.reserve(16);
 * crypto.getRandomValues(space.first);
 * crypto.getRandomValues(space.second);
 * writer.commit(16);
 * console.log((await reader.peek(4)).first);
 * reader.commit(4);
 * ```
 */
export class RingBuffer {
  /** The consumer's end. Closing it drops what is left, and fails the writer's calls. */
  readonly reader: RingReader;
  /** The producer's end. */
  readonly writer: RingWriter;
  readonly #store: RingStore;
  readonly #consumer: RingConsumer;

  /** `size` is any number of bytes from 1, by default 256 KiB. */
  constructor(size: number = 262_144, options: RingBufferOptions = {}) {
    checkInteger('size', size, 1, 2 ** 32);
    checkOptions(options);
    this.#store = new RingStore(
      size,
      checkOptional('overwrite', options.overwrite, 'boolean') ?? false,
    );
    this.reader = this.#consumer = new RingConsumer(this.#store);
    this.writer = new RingProducer(this.#store);
  }

  /** How many bytes the ring can hold. */
  get size(): number {
    return this.#store.size;
  }

  /** How many bytes can be read now. Those put back by `unread` count, and take up no space. */
  get length(): number {
    return this.#consumer.length;
  }

  /** How many bytes have been overwritten before they were consumed. */
  get dropped(): number {
    return this.#store.dropped;
  }
}
