import { wrongType } from '@x/core/internal';
import type { Share } from './schedule/share.ts';

// Keeps the scheduler out of the public type of a Throttle. A WeakMap would keep the size that it
// had when a group had most keys.
const SHARE = Symbol('share');

export function registerShare(throttle: object, share: Share): void {
  Object.defineProperty(throttle, SHARE, { value: share });
  share.owner = throttle;
}

/** The share behind a Throttle, which was given as the argument `name`. */
export function shareOf(throttle: object, name = 'throttle'): Share {
  const share = (throttle as { [SHARE]?: Share } | null | undefined)?.[SHARE];
  if (!share) throw wrongType(name, 'a Throttle', throttle);
  return share;
}
