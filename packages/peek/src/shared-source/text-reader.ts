/// <reference lib="esnext.disposable" preserve="true" />
import type { IterateOptions, WaitOptions } from '@x/core';
import { iterate } from '@x/core/internal';

/**
 * The text of a shared source as strings, without its BOM, from the start or from the end. A call
 * that fails or is cancelled consumes nothing. `for await` iterates over `read`.
 */
export interface TextReader extends AsyncIterable<string>, AsyncDisposable {
  /**
   * One or more whole characters, in their usual order, or `null` when none are left.
   *
   * @throws DecodeError for invalid bytes, with their offset in the source.
   */
  read(options?: WaitOptions): Promise<string | null>;
  /** A line without its ending, by default LF, CRLF or CR, or `null` when none are left. */
  readLine(options?: WaitOptions): Promise<string | null>;
  /** Iterates over `readLine`. */
  lines(options?: IterateOptions): AsyncIterableIterator<string>;
  /** Rejects waiting and later calls with `ClosedError`. The shared source stays open. */
  close(): Promise<void>;
}

/** What one direction has to provide. */
export interface TextSteps {
  readText(options?: WaitOptions): Promise<string | null>;
  readLine(options?: WaitOptions): Promise<string | null>;
  close(): Promise<void>;
}

export function toTextReader(steps: TextSteps): TextReader {
  return {
    read: (options) => steps.readText(options),
    readLine: (options) => steps.readLine(options),
    lines: (options) => iterate(steps, () => steps.readLine(options), options),
    close: () => steps.close(),
    [Symbol.asyncIterator]: () => iterate(steps, () => steps.readText()),
    [Symbol.asyncDispose]: () => steps.close(),
  };
}
