import { wrongType } from '@x/core/internal';
import type { Share } from './schedule/share.ts';

// Keeps the scheduler out of the public type of a Throttle.
const shares = /* @__PURE__ */ new WeakMap<object, Share>();

export function registerShare(throttle: object, share: Share): void {
  shares.set(throttle, share);
}

/** The share behind a Throttle, which was given as the argument `name`. */
export function shareOf(throttle: object, name = 'throttle'): Share {
  const share = shares.get(throttle);
  if (!share) throw wrongType(name, 'a Throttle', throttle);
  return share;
}
