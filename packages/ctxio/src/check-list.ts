import { wrongType } from '@x/core/internal';

/** Returns `list` if it is an array. */
export function checkList<T>(name: string, list: readonly T[]): readonly T[] {
  if (Array.isArray(list)) return list;
  throw wrongType(name, 'an array', list);
}
