import type { WaitOptions } from '@x/core';
import { checkDuration, checkLimit, checkOptional, checkOptions } from '@x/core/internal';
import type { Progress } from './progress.ts';

/** Options of `readAll`. `timeout` is for the whole call. */
export interface ReadAllOptions extends WaitOptions {
  /**
   * Milliseconds without any progress, after which the call rejects with a `TimeoutError` of kind
   * `'stall'`. Default: no limit.
   */
  stallTimeout?: number | undefined;
  /**
   * A longer source is a `LimitError`, once exactly this many bytes have been moved.
   * Default: 1 GiB for `readAll`, no limit for `copy`.
   */
  maxBytes?: number | undefined;
  /** Called each time that bytes have moved. What it throws fails the call. */
  onProgress?: ((progress: Progress) => void) | undefined;
  /** On failure, hands the source back at the first byte not moved, instead of closing it. */
  preventCancel?: boolean | undefined;
}

/** Options of `copy`. */
export interface CopyOptions extends ReadAllOptions {
  /** On success, flushes the sink and hands it back instead of finishing it. */
  preventClose?: boolean | undefined;
  /** On failure, hands the sink back instead of tearing it down. */
  preventAbort?: boolean | undefined;
}

/** Throws if an option is malformed. Comes first, so that a bad call touches no stream. */
export function checkCopyOptions(options: CopyOptions): void {
  checkOptions(options);
  checkOptional('signal', options.signal, 'AbortSignal');
  if (options.timeout !== undefined) checkDuration('timeout', options.timeout);
  if (options.stallTimeout !== undefined) checkDuration('stallTimeout', options.stallTimeout);
  if (options.maxBytes !== undefined) checkLimit('maxBytes', options.maxBytes);
  checkOptional('onProgress', options.onProgress, 'function');
  for (const name of ['preventCancel', 'preventClose', 'preventAbort'] as const) {
    checkOptional(name, options[name], 'boolean');
  }
}
