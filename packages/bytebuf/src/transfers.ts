import { type Sink, type Source, toReader, type WaitOptions } from '@x/core';
import {
  awaitTeardown,
  Breather,
  checkLimit,
  isInterruption,
  overLimit,
  SerialQueue,
  throwIfCancelled,
  toSerialWriter,
  WRITE_SLICE,
} from '@x/core/internal';
import type { BufContents } from './layers/buf-contents.ts';

/** Options of `ByteBuf.fillFrom`. `timeout` is for the whole call. */
export interface FillOptions extends WaitOptions {
  /** Stops after this many bytes, and leaves the rest in the source. By default it reads all. */
  max?: number | undefined;
}

/** The calls on a buffer that wait. Fills run one at a time, and so do drains. */
export class Transfers {
  readonly #buf: BufContents;
  readonly #fills = new SerialQueue('buffer');
  readonly #drains = new SerialQueue('buffer');

  constructor(buf: BufContents) {
    this.#buf = buf;
  }

  async fill(source: Source, options: FillOptions | undefined): Promise<number> {
    const buf = this.#buf;
    let filled = 0;
    try {
      throwIfCancelled(options);
      const max = options?.max === undefined ? Infinity : checkLimit('max', options.max);
      const reader = toReader(source);
      const pull = async (turn: WaitOptions): Promise<number> => {
        const breather = new Breather();
        for (
          let chunk;
          filled < max && (chunk = await reader.read({ ...turn, max: max - filled }));
        ) {
          const fitting = chunk.subarray(0, buf.maxCapacity - buf.writerIndex);
          let taken = 0;
          try {
            buf.writeBytes(fitting);
            taken = fitting.length;
          } finally {
            reader.unread(chunk.subarray(taken));
          }
          filled += taken;
          if (taken < chunk.length) {
            const error = overLimit('The source', buf.maxCapacity, 'maxCapacity');
            throw Object.assign(error, { bytesRead: filled });
          }
          if (breather.due) await breather.breathe();
        }
        return filled;
      };
      return await this.#fills.run(options, (turn) =>
        pull(turn).finally(() => letGo(reader, source)),
      );
    } catch (error) {
      if (isInterruption(error)) error.bytesRead = filled;
      throw error;
    }
  }

  async drain(sink: Sink, options: WaitOptions | undefined): Promise<number> {
    const buf = this.#buf;
    const writer = toSerialWriter(sink);
    let drained = 0;
    const consume = (count: number): void => {
      drained += count;
      if (buf.readableBytes > 0) buf.skip(Math.min(count, buf.readableBytes));
    };
    const push = async (turn: WaitOptions): Promise<number> => {
      const breather = new Breather();
      while (buf.readableBytes > 0) {
        // A sink may keep what it is given, so it gets a copy, which also gathers small parts.
        const start = buf.readerIndex;
        const batch = buf.toBytes(start, start + Math.min(buf.readableBytes, WRITE_SLICE));
        const { length } = batch;
        await writer.writeOwned(batch, turn).catch((error: unknown) => {
          if (isInterruption(error)) consume(error.bytesWritten ?? 0);
          throw error;
        });
        consume(length);
        if (breather.due) await breather.breathe();
      }
      // A buffer that was closed meanwhile looks empty too.
      this.#drains.throwIfClosed();
      await writer.flush(turn);
      return drained;
    };
    try {
      return await this.#drains.run(options, (turn) =>
        push(turn).finally(() => letGo(writer, sink)),
      );
    } catch (error) {
      if (isInterruption(error)) error.bytesWritten = drained;
      throw error;
    }
  }

  /** Rejects the calls that wait. */
  close(): void {
    this.#fills.close();
    this.#drains.close();
  }
}

/** Leaves no listener or lock on a stream. A Reader or Writer that was passed in stays as it is. */
async function letGo(wrapper: { handBack(): Promise<unknown> }, stream: unknown): Promise<void> {
  if (wrapper !== stream) await awaitTeardown(wrapper.handBack());
}
