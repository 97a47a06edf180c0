import { checkLimit, checkOptional, checkOptions } from '@x/core/internal';
import type { Charset } from '../charsets/charset.ts';
import { charsetNamed } from '../charsets/labels.ts';
import { DEFAULT_LIMIT } from '../default-limit.ts';

/** How lines are limited. */
export interface LineOptions {
  /** The most bytes in a line, without its end. Default 64 MiB. */
  maxLineLength?: number | undefined;
  /** Drops a longer line, without holding it, in place of a `LimitError`. Default `false`. */
  skipLongLines?: boolean | undefined;
}

/** How lines are limited and decoded. */
export interface TextOptions extends LineOptions {
  /**
   * The encoding of text that has no BOM: any label that `TextDecoder` knows, `'utf-32le'` or
   * `'utf-32be'`. By default UTF-8, with NULs in the first line refused as a sign of UTF-16.
   * So `'latin1'` is windows-1252 here, though it is ISO 8859-1 in a decoder's `readString`.
   */
  encoding?: string | undefined;
  /** Gives U+FFFD for invalid bytes, in place of a `DecodeError`. Default `false`. */
  replaceInvalid?: boolean | undefined;
  /**
   * Gives each line memory of its own, which is slower. By default a line that is kept may keep up
   * to 16 KiB of its neighbours alive, so set this to keep a few lines out of many.
   */
  copyLines?: boolean | undefined;
}

/** `TextOptions`, checked and complete. */
export interface LineFormat {
  readonly maxLineLength: number;
  readonly skipLongLines: boolean;
  /** `undefined` if the caller named none. */
  readonly charset: Charset | undefined;
  readonly replaceInvalid: boolean;
  readonly copyLines: boolean;
}

/** `options` on top of `base`, or of the defaults. */
export function lineFormat(options: TextOptions | undefined, base?: LineFormat): LineFormat {
  if (options === undefined) return base ?? lineFormat({});
  checkOptions(options);
  const {
    maxLineLength = base?.maxLineLength ?? DEFAULT_LIMIT,
    skipLongLines = base?.skipLongLines ?? false,
    encoding,
    replaceInvalid = base?.replaceInvalid ?? false,
    copyLines = base?.copyLines ?? false,
  } = options;
  return {
    maxLineLength: checkLimit('maxLineLength', maxLineLength),
    skipLongLines: checkOptional('skipLongLines', skipLongLines, 'boolean') ?? false,
    charset: encoding === undefined ? base?.charset : charsetNamed(encoding),
    replaceInvalid: checkOptional('replaceInvalid', replaceInvalid, 'boolean') ?? false,
    copyLines: checkOptional('copyLines', copyLines, 'boolean') ?? false,
  };
}
