import { checkLimit, checkOptional, checkOptions } from '@x/core/internal';
import { DEFAULT_LIMIT } from '../default-limit.ts';

/** How messages are limited and decoded. */
export interface MessageOptions {
  /** The most bytes in a message, with any that its decoder looks ahead at. Default 64 MiB. */
  maxMessageLength?: number | undefined;
  /**
   * Gives each string that a decoder reads memory of its own, which is slower. By default a string
   * that is kept may keep up to 4 KiB of its neighbours alive, so set this to keep a few strings
   * out of many. The reader's `copyLines` sets it too.
   */
  copyStrings?: boolean | undefined;
}

/** `MessageOptions`, checked and complete. */
export interface MessageFormat {
  readonly maxMessageLength: number;
  readonly copyStrings: boolean;
  /** False for a peek. */
  readonly consumes: boolean;
}

/** `options` on top of `base`. */
export function messageFormat(
  options: MessageOptions | undefined,
  base: MessageFormat,
): MessageFormat {
  if (options === undefined) return base;
  checkOptions(options);
  const { maxMessageLength = base.maxMessageLength, copyStrings = base.copyStrings } = options;
  return {
    maxMessageLength: checkLimit('maxMessageLength', maxMessageLength),
    copyStrings: checkOptional('copyStrings', copyStrings, 'boolean') ?? false,
    consumes: true,
  };
}

export function defaultMessageFormat(copyLines: boolean): MessageFormat {
  return { maxMessageLength: DEFAULT_LIMIT, copyStrings: copyLines, consumes: true };
}
