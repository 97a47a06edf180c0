import { getDefaultHighWaterMark, Transform, type TransformCallback } from 'node:stream';
import type { Share } from '../schedule/share.ts';
import { shareOf } from '../share-of.ts';
import type { Throttle } from '../throttle.ts';
import { Valve } from './valve.ts';

class ThrottledStream extends Transform {
  readonly #valve: Valve;
  #done: TransformCallback | undefined;

  constructor(share: Share) {
    // What gathers here while the consumer pauses reaches it all at once, as a burst of its own.
    const { burst } = share.bucket.rate;
    super({ readableHighWaterMark: Math.min(getDefaultHighWaterMark(false), burst) });
    this.#valve = new Valve(share, {
      send: (piece) => this.push(piece) || this.#valve.empty,
      drained: () => this.#done?.(),
      fail: (error) => this.destroy(error),
    });
  }

  override _transform(chunk: Buffer, _: BufferEncoding, done: TransformCallback): void {
    if (this.#valve.admits(chunk.length)) return done(null, chunk);
    this.#done = done;
    this.#valve.put([chunk]);
  }

  override _read(size: number): void {
    this.#valve.resume();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#valve.close();
    done(error);
  }
}

/**
 * A `Transform` that passes bytes on within the limit of `throttle`, uncopied. Destroying it leaves
 * the throttle open. If the throttle closes, it fails with `ClosedError`.
 */
export function throttleStream(throttle: Throttle): Transform {
  return new ThrottledStream(shareOf(throttle));
}
