// What becomes of a share when its group forgets its key. It is outside `Share`, so that a bundle
// without groups carries none of it.
import { UNLIMITED } from '../rate.ts';
import { Bucket, TICK } from './bucket.ts';
import type { Retirement, Share } from './share.ts';

/** Whether it is paused, has work in the background, or streams that wait or may hold its tokens. */
export function isBusy(share: Share, time: number): boolean {
  if ((share.paused || share.background?.isBusy) && !share.closed) return true;
  return share.waiters.size > 0 || Math.abs(time - share.reviewedAt) <= TICK;
}

/**
 * Has `share`, which must not be busy, give up its own limit. Streams and child shares may still be
 * attached, so their later bytes go to its _successor_: the key's next share, which `findSuccessor`
 * gives.
 */
export function retire(share: Share, findSuccessor: () => Share): void {
  const time = performance.now();
  share.retirement = new SuccessorLink(share, findSuccessor);
  share.background?.retire();
  if (share.closed) return;
  if (share.reviewedAt > -Infinity) share.unspent.reclaim(time);
  share.fill(time);
  share.bucket = new Bucket(UNLIMITED, time);
  share.ownWeight = undefined;
  share.meter!.quota = Infinity;
}

class SuccessorLink implements Retirement {
  successor: Share | undefined;
  readonly #share: Share;
  readonly #findSuccessor: () => Share;

  constructor(share: Share, findSuccessor: () => Share) {
    this.#share = share;
    this.#findSuccessor = findSuccessor;
  }

  link(): void {
    const share = this.#share;
    const isLinked = this.successor && (!this.successor.retirement || share.waiters.size > 0);
    if (isLinked || share.closed) return;
    try {
      share.parent = this.successor = this.#findSuccessor();
      share.served = -1;
    } catch (error) {
      share.close(error);
    }
  }
}
