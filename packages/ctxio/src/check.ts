import { wrongType } from '@x/core/internal';

/** Returns an option that is a boolean, or false if it was left out. */
export function checkFlag(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? false;
  throw wrongType(name, 'a boolean', value);
}

/** Returns `list` if it is an array. */
export function checkList<T>(name: string, list: readonly T[]): readonly T[] {
  if (Array.isArray(list)) return list;
  throw wrongType(name, 'an array', list);
}
