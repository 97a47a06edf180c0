import { type Sink, type Source, type SourceReader, toReader } from '@x/core';
import { awaitTeardown, type SerialWriter, toSerialWriter, WRITE_SLICE } from '@x/core/internal';
import { checkFlag } from '../check-flag.ts';
import { checkTransferOptions, Transfer, type TransferOptions } from './transfer.ts';

/** Options of {@link copy}. */
export interface CopyOptions extends TransferOptions {
  /** On success, flushes the sink and hands it back instead of finishing it. */
  preventClose?: boolean | undefined;
  /** On failure, hands the sink back instead of tearing it down. */
  preventAbort?: boolean | undefined;
}

/**
 * Moves all of `source` to `sink`, passing its chunks on uncopied. Like `pipeline`, it finishes the
 * sink on success and tears down both ends on failure.
 *
 * With `preventAbort` and `preventCancel`, a second call after a cancel carries on at the exact
 * next byte. A `Blob`, array or `Uint8Array` starts afresh, unless both calls get one Reader of it.
 *
 * @returns The number of bytes moved. An abort, timeout, close or limit has it in `bytesWritten`.
 */
export async function copy(source: Source, sink: Sink, options: CopyOptions = {}): Promise<number> {
  checkTransferOptions(options);
  const preventClose = checkFlag('preventClose', options.preventClose);
  const preventAbort = checkFlag('preventAbort', options.preventAbort);
  const writer = toSerialWriter(sink);
  const transfer = new Transfer(toReaderBeside(writer, source), options, 'bytesWritten');
  const { turn } = transfer;
  try {
    const count = await transfer.run(async (chunk) => {
      const slice = chunk.length > WRITE_SLICE ? chunk.subarray(0, WRITE_SLICE) : chunk;
      const { length } = slice;
      await writer.writeOwned(slice, turn);
      return length;
    });
    if (preventClose) {
      await writer.flush(turn);
      await writer.handBack(turn);
    } else {
      await writer.close(turn);
    }
    return count;
  } catch (error) {
    await Promise.all([
      transfer.fail(error),
      awaitTeardown(preventAbort ? writer.handBack() : writer.abort(error)),
    ]);
    throw error;
  } finally {
    transfer.stop();
  }
}

/** `toReader`, leaving nothing on the sink if the source is refused. */
function toReaderBeside(writer: SerialWriter, source: Source): SourceReader {
  try {
    return toReader(source);
  } catch (error) {
    void awaitTeardown(writer.handBack());
    throw error;
  }
}
