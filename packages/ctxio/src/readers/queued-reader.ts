import { type Bytes, type Source, type SourceReader, TimeoutError } from '@x/core';
import {
  bindContext,
  checkDuration,
  checkOptional,
  checkOptions,
  isInterruption,
  type Turn,
} from '@x/core/internal';
import { MultiReader } from './multi-reader.ts';

/** Options of a {@link QueuedReader}. Hooks are not awaited, and what they throw fails the read. */
export interface QueuedReaderOptions {
  /** Milliseconds that a read waits for each source. Default: no limit. */
  attemptTimeout?: number | undefined;
  /** Called before each attempt. A number that it returns is that attempt's timeout. */
  onAttempt?: ((index: number, reader: SourceReader) => number | void) | undefined;
  /** Called each time that an attempt meets its source's end. */
  onEnd?: ((index: number, reader: SourceReader) => void) | undefined;
  /** Called each time that an attempt times out. */
  onTimeout?: ((index: number, reader: SourceReader) => void) | undefined;
}

/**
 * Reads whichever of its sources, in order of priority, has data. Each read starts again from the
 * first, moves on at an end or a timeout, and stops at any other error. Bytes that come too late
 * for one attempt are there for the next.
 *
 * A read gives `null` only if all sources have ended. If none had data and any timed out, it
 * rejects with a `TimeoutError` of kind `'stall'`, and can be tried again. `tryRead` makes no
 * attempt, and so gives unread bytes only.
 */
export class QueuedReader extends MultiReader {
  readonly #options: QueuedReaderOptions;

  constructor(sources: readonly Source[], options: QueuedReaderOptions = {}) {
    checkQueuedReaderOptions(options);
    super(sources);
    const { attemptTimeout, onAttempt, onEnd, onTimeout } = options;
    this.#options = {
      attemptTimeout,
      onAttempt: onAttempt && bindContext(onAttempt),
      onEnd: onEnd && bindContext(onEnd),
      onTimeout: onTimeout && bindContext(onTimeout),
    };
  }

  /** Not for subclasses. */
  protected async nextChunk(max: number, { signal }: Turn): Promise<Bytes | null> {
    const { attemptTimeout, onAttempt, onEnd, onTimeout } = this.#options;
    let timedOut = false;
    for (const [index, reader] of this.sources.entries()) {
      const timeout = onAttempt?.(index, reader) ?? attemptTimeout ?? Infinity;
      checkDuration('The result of onAttempt', timeout);
      let chunk: Bytes | null;
      try {
        chunk = await reader.read({ signal, timeout, max });
      } catch (error) {
        // A stream that has failed for good with a timeout is no interruption.
        if (signal.aborted || !(isInterruption(error) && error instanceof TimeoutError))
          throw error;
        timedOut = true;
        onTimeout?.(index, reader);
        continue;
      }
      if (chunk) return chunk;
      onEnd?.(index, reader);
    }
    if (timedOut) throw new TimeoutError('No source had data in time', { kind: 'stall' });
    return null;
  }
}

function checkQueuedReaderOptions(options: QueuedReaderOptions): void {
  checkOptions(options);
  if (options.attemptTimeout !== undefined) checkDuration('attemptTimeout', options.attemptTimeout);
  for (const name of ['onAttempt', 'onEnd', 'onTimeout'] as const) {
    checkOptional(name, options[name], 'function');
  }
}
