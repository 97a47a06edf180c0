import { checkRateOption, type Rate } from '../rate.ts';
import { Throttle } from '../throttle.ts';

/** The Throttle that the option `name` is, or a new one with its rate. */
export function toThrottle(name: string, limit: number | Rate | Throttle): Throttle {
  return limit instanceof Throttle ? limit : new Throttle(checkRateOption(name, limit));
}
