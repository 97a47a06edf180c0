import { UnexpectedEndError } from '@x/core';

/** "`what` needs 8 bytes, but only 3 are left." */
export function unexpectedEnd(
  what: string,
  expected: number,
  available: number,
): UnexpectedEndError {
  const message = `${what} needs ${expected} bytes, but only ${available} are left`;
  return new UnexpectedEndError(message, { expected, available });
}
