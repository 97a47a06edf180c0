import { badNumber } from '@x/core/internal';

/** Whether `value` is a `Date`, from any realm. */
export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

/** `date` on the monotonic clock. */
export function monotonicTime(name: string, date: Date): number {
  const time = date.getTime();
  if (Number.isNaN(time)) throw badNumber(name, 'a valid Date', time);
  return time - Date.now() + performance.now();
}
