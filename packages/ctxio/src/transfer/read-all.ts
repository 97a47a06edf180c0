import { type Bytes, IoError, type Source, type SourceReader, toReader } from '@x/core';
import { isInterruption } from '@x/core/internal';
import { Gatherer } from './gatherer.ts';
import { checkCopyOptions, type ReadAllOptions } from './options.ts';
import { runCopy } from './run-copy.ts';

const DEFAULT_MAX_BYTES = 2 ** 30;

interface Gathered {
  readonly reader: SourceReader;
  readonly gatherer: Gatherer;
}

// Kept beside the error, as a source's own error must not change, and data must not reach a log.
const gatheredBefore = /* @__PURE__ */ new WeakMap<object, Gathered | 'shared'>();

/**
 * Reads `source` to its end, and closes it on failure. An abort, timeout, close or limit has the
 * count in `bytesRead`, and {@link partialBytes} gives what had been gathered.
 *
 * @returns A new array that fills its own `ArrayBuffer`.
 */
export async function readAll(source: Source, options: ReadAllOptions = {}): Promise<Bytes> {
  checkCopyOptions(options);
  const { maxBytes = DEFAULT_MAX_BYTES } = options;
  const reader = toReader(source);
  const gatherer = new Gatherer();
  try {
    // The signal may be a getter, as of an AbortController or a Watchdog.
    await runCopy(reader, gatherer, { ...options, signal: options.signal, maxBytes });
  } catch (error) {
    if (isInterruption(error, IoError) && error.bytesWritten !== undefined) {
      error.bytesRead = error.bytesWritten;
      delete error.bytesWritten;
    }
    remember(error, { reader, gatherer });
    throw error;
  }
  return gatherer.join();
}

/**
 * The bytes that {@link readAll} had gathered when it rejected with `error`, whether that is ours
 * or the source's own. With `preventCancel`, the source carries on right after them.
 *
 * @returns `undefined` if `error` did not come from `readAll`, is no object, or is one object that
 * several sources failed with, as their bytes must not be mixed up.
 */
export function partialBytes(error: unknown): Bytes | undefined {
  const gathered = gatheredBefore.get(error as object);
  return gathered === 'shared' ? undefined : gathered?.gatherer.join();
}

function remember(error: unknown, gathered: Gathered): void {
  if (typeof error !== 'object' || error === null) return;
  const earlier = gatheredBefore.get(error) ?? gathered;
  const shared = earlier === 'shared' || earlier.reader !== gathered.reader;
  gatheredBefore.set(error, shared ? 'shared' : gathered);
}
