import { badNumber, now } from '@x/core/internal';

/** `date` on the monotonic clock. */
export function monotonicTime(name: string, date: Date): number {
  const time = date.getTime();
  if (Number.isNaN(time)) throw badNumber(name, 'a valid Date', time);
  return time - Date.now() + now();
}
