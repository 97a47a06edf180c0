import { wrongType } from '@x/core/internal';

/** Returns `value` if it is a boolean, and false if it was left out. */
export function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value === 'boolean') return value;
  throw wrongType(name, 'a boolean', value);
}
