import { wrongType } from '@x/core/internal';

/** Returns an option that is a boolean, or false if it was left out. */
export function checkFlag(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? false;
  throw wrongType(name, 'a boolean', value);
}
