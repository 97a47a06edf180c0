import { SerialWriter } from '../base/serial-writer.ts';
import type { Bytes, ByteBufLike, StringBuilderLike } from '../contract.ts';
import { counted, LimitError } from '../errors.ts';

/** Appends to a `ByteBuf` or a `StringBuilder`. Closing or aborting it leaves that open, to be read. */
export class BufferWriter extends SerialWriter {
  protected override readonly keepsBytes: boolean = false;
  readonly #buffer: ByteBufLike | StringBuilderLike;

  constructor(buffer: ByteBufLike | StringBuilderLike) {
    super();
    this.#buffer = buffer;
  }

  protected give(bytes: Bytes): number {
    return this.giveNow(bytes);
  }

  protected override giveNow(bytes: Bytes): number {
    const buffer = this.#buffer;
    try {
      if ('writeBytes' in buffer) buffer.writeBytes(bytes);
      else buffer.appendBytes(bytes);
      return bytes.length;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      // It fills up to its limit, so that the outcome does not depend on the chunking.
      const used = 'writeBytes' in buffer ? buffer.writerIndex : buffer.length;
      const room = error.limit - used;
      if (room <= 0 || room >= bytes.length) throw counted(error);
      return this.giveNow(bytes.subarray(0, room));
    }
  }

  protected closeSink(): void {}

  protected abortSink(): void {}
}
