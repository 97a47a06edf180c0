/// <reference lib="esnext.disposable" preserve="true" />

/** One slot of a limiter. Disposal releases it. */
export interface Permit extends Disposable {
  /** Gives the slot back. Only the first call counts. */
  release(this: void): void;
}

/** A permit that calls `onRelease` once. */
export function createPermit(onRelease: () => void): Permit {
  let held = true;
  const release = (): void => {
    if (!held) return;
    held = false;
    onRelease();
  };
  return { release, [Symbol.dispose]: release };
}
