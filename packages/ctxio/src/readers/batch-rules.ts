import { checkDuration, checkInteger, checkOptional, checkOptions } from '@x/core/internal';

/** Options of `timedReader`: when a batch is complete. */
export interface TimedReaderOptions {
  /** When this many bytes are there. No batch is longer. Default: 65,536. */
  blockSize?: number | undefined;
  /** When nothing has come for this many milliseconds. Must be below `timeout`. */
  chunkTimeout?: number | undefined;
  /** After this many milliseconds, whatever has come. It is no error. */
  timeout?: number | undefined;
  /** Starts `chunkTimeout` only at the first byte, for a reply that may be slow to begin. */
  waitForFirstByte?: boolean | undefined;
}

/** {@link TimedReaderOptions}, checked. A timeout that is not set is `Infinity`. */
export interface BatchRules {
  readonly blockSize: number;
  readonly chunkTimeout: number;
  readonly timeout: number;
  readonly waitForFirstByte: boolean;
}

/** Checks `options`, which fall back on `defaults`. */
export function batchRules(
  options: TimedReaderOptions,
  defaults: TimedReaderOptions = {},
): BatchRules {
  checkOptions(options);
  const {
    blockSize = defaults.blockSize ?? 65_536,
    chunkTimeout = defaults.chunkTimeout,
    timeout = defaults.timeout,
    waitForFirstByte = defaults.waitForFirstByte,
  } = options;
  const rules = {
    blockSize: checkInteger('blockSize', blockSize, 1),
    chunkTimeout:
      chunkTimeout === undefined ? Infinity : checkDuration('chunkTimeout', chunkTimeout),
    timeout: timeout === undefined ? Infinity : checkDuration('timeout', timeout),
    waitForFirstByte: checkOptional('waitForFirstByte', waitForFirstByte, 'boolean') ?? false,
  };
  if (rules.chunkTimeout !== Infinity && rules.chunkTimeout >= rules.timeout) {
    throw new RangeError(`chunkTimeout must be below timeout (${timeout}), got ${chunkTimeout}`);
  }
  // With neither set, a batch is what is there.
  return chunkTimeout === undefined && timeout === undefined
    ? { ...rules, chunkTimeout: 0 }
    : rules;
}
