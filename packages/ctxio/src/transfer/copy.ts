import type { Sink, Source } from '@x/core';
import { prepareReader, prepareWriter } from '@x/core/internal';
import { failureNoter } from './copied-bytes.ts';
import { checkCopyOptions, type CopyOptions } from './options.ts';
import { runCopy } from './run-copy.ts';

/**
 * Moves all of `source` to `sink`, passing its chunks on uncopied. Like `pipeline`, it finishes the
 * sink on success and tears down both ends on failure.
 *
 * With `preventAbort` and `preventCancel`, a second call after a cancel carries on at the exact
 * next byte. A `Blob`, array or `Uint8Array` starts afresh, unless both calls get one Reader of it.
 *
 * @returns The number of bytes moved. An abort, timeout, close or limit has it in `bytesWritten`,
 * and `copiedBytes(error)` gives it after any failure.
 */
export async function copy(source: Source, sink: Sink, options: CopyOptions = {}): Promise<number> {
  checkCopyOptions(options);
  const takeSource = prepareReader(source);
  const writer = prepareWriter(sink)();
  // A socket may echo, but a ByteBuf would never end.
  if (Object.is(source, sink) && 'writeBytes' in sink)
    throw new TypeError('sink must not be the source');
  return runCopy(takeSource(), writer, options, failureNoter());
}
