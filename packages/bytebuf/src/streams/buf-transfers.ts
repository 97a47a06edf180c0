import type { Bytes, Sink, Source, SourceReader, WaitOptions } from '@x/core';
import {
  checkLimit,
  isInterruption,
  overLimit,
  SerialQueue,
  TimeSlice,
  type Turn,
} from '@x/core/internal';
import { BufReader, type SourceBuf } from './buf-reader.ts';
import { drain, runCounted, withSource } from './fill-and-drain.ts';

/** Options of `ByteBuf.fillFrom`. `timeout` is for the whole call. */
export interface FillOptions extends WaitOptions {
  /** Stops after this many bytes, and leaves the rest in the source. By default it reads all. */
  max?: number | undefined;
}

/** What fills and drains need of a `ByteBuf`. */
interface TransferredBuf extends SourceBuf {
  readonly writerIndex: number;
  readonly maxCapacity: number;
  writeBytes(bytes: Uint8Array): unknown;
}

/** A buffer's reader, and its calls that wait. Fills run one at a time, and so do drains. */
export class BufTransfers {
  readonly #buf: TransferredBuf;
  readonly #fills = new SerialQueue('buffer');
  readonly #drains = new SerialQueue('buffer');
  #reader: BufReader | undefined;

  constructor(buf: TransferredBuf) {
    this.#buf = buf;
  }

  /** Always the same one, until that is spent, as it may hold unread bytes. */
  reader(): SourceReader {
    if (!this.#reader || this.#reader.spent) this.#reader = new BufReader(this.#buf);
    return this.#reader;
  }

  fill(source: Source, options: FillOptions | undefined): Promise<number> {
    return runCounted(this.#fills, options, (turn) => {
      if (Object.is(source, this.#buf)) throw new TypeError('source must not be the buffer itself');
      const max = options?.max === undefined ? Infinity : checkLimit('max', options.max);
      return withSource(source, (reader) => this.#pull(reader, max, turn));
    });
  }

  drain(sink: Sink, options: WaitOptions | undefined): Promise<number> {
    return runCounted(this.#drains, options, (turn) => {
      if (Object.is(sink, this.#buf)) throw new TypeError('sink must not be the buffer itself');
      return drain(this.reader(), sink, turn);
    });
  }

  /** Rejects the calls that wait. */
  close(): void {
    this.#fills.close();
    this.#drains.close();
  }

  /** Unlike `transfer`, it stops at `max` without waiting to see whether more would come. */
  async #pull(reader: SourceReader, max: number, { signal }: Turn): Promise<number> {
    const buf = this.#buf;
    const timeSlice = new TimeSlice();
    let filled = 0;
    let inHand: Bytes | null = null;
    try {
      if (TimeSlice.ofTurn().isUp) await timeSlice.yield();
      while (filled < max && (inHand = await reader.read({ signal, max: max - filled }))) {
        const fitting = inHand.subarray(0, buf.maxCapacity - buf.writerIndex);
        buf.writeBytes(fitting);
        filled += fitting.length;
        inHand = inHand.subarray(fitting.length);
        if (inHand.length > 0) {
          const error = overLimit('The source', buf.maxCapacity, 'maxCapacity');
          throw Object.assign(error, { bytesWritten: filled });
        }
        if (timeSlice.isUp) await timeSlice.yield();
      }
      return filled;
    } catch (error) {
      if (inHand) reader.unread(inHand);
      if (isInterruption(error)) error.bytesWritten = filled;
      throw error;
    }
  }
}
