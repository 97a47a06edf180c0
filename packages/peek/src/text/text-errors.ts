import { DecodeError } from '@x/core';

/** Why text that seems right may be refused. */
const HINTS: Readonly<Record<string, string>> = {
  big5: ", or has a Hong Kong or user-defined character that this runtime's decoder lacks",
  'iso-2022-jp': ', or does not shift back to ASCII before a line end',
};

/** `byte` starts a sequence that `encoding` does not have. `marked` says that a BOM named that. */
export function invalidText(
  encoding: string,
  marked: boolean,
  byte: number,
  where: { line?: number; offset: number },
): DecodeError {
  const subject = where.line === undefined ? 'The text' : `Line ${where.line}`;
  const found = `byte 0x${byte.toString(16).padStart(2, '0')} at offset ${where.offset}`;
  const setEncoding = marked ? '' : "encoding to that of the text (such as 'windows-1252'), or ";
  const remedy = `set ${setEncoding}replaceInvalid to read such bytes as U+FFFD`;
  const fault = `is not valid ${encoding}${HINTS[encoding] ?? ''}`;
  return new DecodeError(`${subject} ${fault} (${found}); ${remedy}`, where);
}

/** The text has a NUL, at an odd distance from its start or an even one. */
export function unmarkedUtf16(odd: boolean, where: { line: number; offset: number }): DecodeError {
  const found = `Line ${where.line} has a NUL at offset ${where.offset}`;
  const [likely, other] = odd ? ['utf-16le', 'utf-16be'] : ['utf-16be', 'utf-16le'];
  const remedy = `set encoding to '${likely}' or '${other}', or to 'utf-8' to keep the NULs`;
  return new DecodeError(`${found}, as UTF-16 without a BOM does; ${remedy}`, where);
}
