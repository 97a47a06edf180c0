import { type Source, toReader } from '@x/core';
import {
  checkInteger,
  checkLimit,
  checkOptional,
  checkOptions,
  plainBytes,
  wrongType,
} from '@x/core/internal';
import { DEFAULT_LIMIT } from '../default-limit.ts';
import { hasMethods } from '../has-methods.ts';
import { ArrayStore } from './array-store.ts';
import { SMALL_CACHE_BYTES } from './block-cache.ts';
import { PositionalStore } from './positional-store.ts';
import { fromBlob, fromRandomAccess, type RandomAccess } from './random-access.ts';
import { Store } from './store.ts';
import { StreamStore } from './stream-store.ts';

const DEFAULT_MAX_SPILL_BYTES = 16 * 2 ** 30;

/** Options of a `SharedSource`. */
export interface SharedSourceOptions {
  /** Closes the source: waiting and later calls, of every reader, reject with `AbortError`. */
  signal?: AbortSignal | undefined;
  /**
   * How much to keep in memory. Default: 64 MiB of a stream or random-access object, 2 MiB of a
   * file or Blob. A longer stream spills to a temporary file; without files, it is a `LimitError`.
   */
  maxMemoryBytes?: number | undefined;
  /**
   * The least that is fetched at a time of a file, Blob or random-access object. Default: 64 KiB.
   * Raise it where each call is slow, and lower it where each byte is.
   */
  blockSize?: number | undefined;
  /** How long a stream that spills may get before `LimitError`. Default: 16 GiB. 0 forbids it. */
  maxSpillBytes?: number | undefined;
  /** Where to spill. Default: the system's temporary directory. */
  spillDirectory?: string | undefined;
}

export function checkSharedSourceOptions(options: SharedSourceOptions): void {
  checkOptions(options);
  const { signal, maxMemoryBytes, blockSize, maxSpillBytes, spillDirectory } = options;
  checkOptional('signal', signal, 'AbortSignal');
  if (maxMemoryBytes !== undefined) checkLimit('maxMemoryBytes', maxMemoryBytes);
  if (blockSize !== undefined) checkInteger('blockSize', blockSize, 1);
  if (maxSpillBytes !== undefined) checkLimit('maxSpillBytes', maxSpillBytes);
  if (spillDirectory !== undefined && typeof spillDirectory !== 'string') {
    throw wrongType('spillDirectory', 'a string', spillDirectory);
  }
}

/** The store that suits `source`. `openShared` passes one that it has made itself. */
export function openStore(source: Source | RandomAccess, options: SharedSourceOptions): Store {
  const { maxMemoryBytes = DEFAULT_LIMIT, maxSpillBytes = DEFAULT_MAX_SPILL_BYTES } = options;
  const { blockSize, spillDirectory } = options;
  if (source instanceof Store) return source;
  if (ArrayBuffer.isView(source)) return new ArrayStore(plainBytes(source));
  if (source instanceof ArrayBuffer) return new ArrayStore(new Uint8Array(source));
  if (isBlob(source)) {
    return new PositionalStore(
      fromBlob(source),
      options.maxMemoryBytes ?? SMALL_CACHE_BYTES,
      blockSize,
    );
  }
  if (isRandomAccess(source))
    return new PositionalStore(fromRandomAccess(source), maxMemoryBytes, blockSize);
  return new StreamStore(toReader(source), { maxMemoryBytes, maxSpillBytes, spillDirectory });
}

function isBlob(source: object): source is Blob {
  return hasMethods<Blob>(Object(source), 'slice', 'arrayBuffer');
}

/** A forward reader has a `readAt` too, and is read as the stream that it is. */
function isRandomAccess(source: object): source is RandomAccess {
  return hasMethods<RandomAccess>(Object(source), 'readAt') && !(Symbol.asyncIterator in source);
}
