import type { Bytes, Sink, Source, SourceReader, WaitOptions } from '@x/core';
import {
  Breather,
  checkLimit,
  isInterruption,
  overLimit,
  SerialQueue,
  SerialReader,
  type Turn,
  WRITE_SLICE,
} from '@x/core/internal';
import type { BufContents } from '../layers/buf-contents.ts';
import { drain, runCounted, withSource } from './streams.ts';

/** Options of `ByteBuf.fillFrom`. `timeout` is for the whole call. */
export interface FillOptions extends WaitOptions {
  /** Stops after this many bytes, and leaves the rest in the source. By default it reads all. */
  max?: number | undefined;
}

/**
 * Feeds one drain. A chunk is consumed only once the sink has it, as it could not be put back if
 * the buffer were compacted meanwhile.
 */
class DrainReader extends SerialReader {
  readonly #buf: BufContents;
  #lent = 0;

  constructor(buf: BufContents) {
    super();
    this.#buf = buf;
  }

  /** Consumes what was lent and not returned. */
  settle(): void {
    const count = Math.min(this.#lent, this.#buf.readableBytes);
    if (count > 0) this.#buf.skip(count);
    this.#lent = 0;
  }

  protected override pollChunk(): Bytes | null {
    this.settle();
    const { readerIndex, readableBytes } = this.#buf;
    this.#lent = Math.min(readableBytes, WRITE_SLICE);
    // A sink may keep what it is given, so it gets a copy, which also gathers small parts.
    const chunk = this.#buf.toBytes(readerIndex, readerIndex + this.#lent);
    return chunk.length > 0 ? chunk : null;
  }

  protected async nextChunk(): Promise<Bytes | null> {
    return this.pollChunk();
  }

  protected override keep(bytes: Bytes): void {
    this.#lent -= bytes.length;
  }
}

/** The calls on a buffer that wait. Fills run one at a time, and so do drains. */
export class BufTransfers {
  readonly #buf: BufContents;
  readonly #fills = new SerialQueue('buffer');
  readonly #drains = new SerialQueue('buffer');

  constructor(buf: BufContents) {
    this.#buf = buf;
  }

  fill(source: Source, options: FillOptions | undefined): Promise<number> {
    return runCounted(this.#fills, options, (turn) => {
      const max = options?.max === undefined ? Infinity : checkLimit('max', options.max);
      return withSource(source, (reader) => this.#pull(reader, max, turn));
    });
  }

  drain(sink: Sink, options: WaitOptions | undefined): Promise<number> {
    const reader = new DrainReader(this.#buf);
    return runCounted(this.#drains, options, (turn) =>
      drain(reader, sink, turn).finally(() => reader.settle()),
    );
  }

  /** Rejects the calls that wait. */
  close(): void {
    this.#fills.close();
    this.#drains.close();
  }

  /** Unlike `transfer`, it stops at `max` without waiting to see whether more would come. */
  async #pull(reader: SourceReader, max: number, { signal }: Turn): Promise<number> {
    const buf = this.#buf;
    const breather = new Breather();
    let filled = 0;
    let inHand: Bytes | null = null;
    try {
      while (filled < max && (inHand = await reader.read({ signal, max: max - filled }))) {
        const fitting = inHand.subarray(0, buf.maxCapacity - buf.writerIndex);
        buf.writeBytes(fitting);
        filled += fitting.length;
        inHand = inHand.subarray(fitting.length);
        if (inHand.length > 0) {
          const error = overLimit('The source', buf.maxCapacity, 'maxCapacity');
          throw Object.assign(error, { bytesWritten: filled });
        }
        if (breather.due) await breather.breathe();
      }
      return filled;
    } catch (error) {
      if (inHand) reader.unread(inHand);
      if (isInterruption(error)) error.bytesWritten = filled;
      throw error;
    }
  }
}
