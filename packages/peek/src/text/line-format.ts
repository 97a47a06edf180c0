import { checkLimit, checkOptional, checkOptions, wrongType } from '@x/core/internal';
import type { Charset } from '../charsets/charset.ts';
import { charsetNamed } from '../charsets/labels.ts';
import type { LineEnding } from '../charsets/line-ends.ts';
import { DEFAULT_LIMIT } from '../default-limit.ts';

/** How lines end, and how they are limited. */
export interface LineOptions {
  /**
   * With `'lf'` or `'crlf'` only that ends a line, and any other CR or LF is a part of it. Default
   * `'any'`: LF or CRLF, and in text CR too. A reader's `ending` holds in its decoders as well.
   */
  ending?: 'lf' | 'crlf' | 'any' | undefined;
  /** Makes a last line that has no ending an `UnexpectedEndError`. Default `false`. */
  requireEnding?: boolean | undefined;
  /** The most bytes in a line, without its end. Default 64 MiB. */
  maxLineLength?: number | undefined;
  /** Drops a longer line, without holding it, in place of a `LimitError`. Default `false`. */
  skipLongLines?: boolean | undefined;
}

/** How lines are limited and decoded. */
export interface TextOptions extends LineOptions {
  /**
   * The encoding of text that has no BOM: any label that `TextDecoder` knows, `'utf16le'`, `'ucs2'`,
   * `'utf-32le'` or `'utf-32be'`. By default UTF-8, with NULs in the first line refused as a sign of UTF-16.
   * So `'latin1'` is windows-1252 here, though it is ISO 8859-1 in a decoder's `readString`.
   */
  encoding?: string | undefined;
  /**
   * If `false`, the text has no say in its encoding: a BOM is read as any other bytes are, and so is
   * a NUL. Default `true`.
   */
  bom?: boolean | undefined;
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
  readonly ending: LineEnding;
  readonly requireEnding: boolean;
  readonly maxLineLength: number;
  readonly skipLongLines: boolean;
  /** `undefined` if the caller named none. */
  readonly charset: Charset | undefined;
  readonly bom: boolean;
  readonly replaceInvalid: boolean;
  readonly copyLines: boolean;
}

/** `options` on top of `base`, or of the defaults. */
export function lineFormat(options: TextOptions | undefined, base?: LineFormat): LineFormat {
  if (options === undefined) return base ?? lineFormat({});
  checkOptions(options);
  const {
    ending = base?.ending ?? 'any',
    requireEnding = base?.requireEnding ?? false,
    maxLineLength = base?.maxLineLength ?? DEFAULT_LIMIT,
    skipLongLines = base?.skipLongLines ?? false,
    encoding,
    bom = base?.bom ?? true,
    replaceInvalid = base?.replaceInvalid ?? false,
    copyLines = base?.copyLines ?? false,
  } = options;
  if (ending !== 'any' && ending !== 'lf' && ending !== 'crlf') {
    throw wrongType('ending', "'lf', 'crlf' or 'any'", ending);
  }
  return {
    ending,
    requireEnding: checkOptional('requireEnding', requireEnding, 'boolean') ?? false,
    maxLineLength: checkLimit('maxLineLength', maxLineLength),
    skipLongLines: checkOptional('skipLongLines', skipLongLines, 'boolean') ?? false,
    charset: encoding === undefined ? base?.charset : charsetNamed(encoding),
    bom: checkOptional('bom', bom, 'boolean') ?? true,
    replaceInvalid: checkOptional('replaceInvalid', replaceInvalid, 'boolean') ?? false,
    copyLines: checkOptional('copyLines', copyLines, 'boolean') ?? false,
  };
}
