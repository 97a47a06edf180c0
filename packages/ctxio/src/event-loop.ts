import { now } from '@x/core/internal';

/** Milliseconds that a loop may run before timers and I/O get a turn. */
const TIME_SLICE = 10;

/** Resolves in a later task of the event loop, without the delay of a timer. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/**
 * Tells a loop when to step aside. One that awaits only what is already there never leaves the
 * microtask queue, so no timer fires: not even the one that should stop it.
 */
export class TimeSlice {
  #endsAt = now() + TIME_SLICE;

  get isOver(): boolean {
    return now() >= this.#endsAt;
  }

  /** Lets timers and I/O run, and starts the next slice. */
  async renew(): Promise<void> {
    await nextTask();
    this.#endsAt = now() + TIME_SLICE;
  }
}
