import { nextTurn } from './event-loop.ts';

/** How many milliseconds a loop may run before it must yield to the event loop. */
const SLICE_LENGTH = 10;

let sliceOfTurn: TimeSlice | undefined;

/** A timer has fired, so no loop is in its way. A fake clock would else use up the slice by a jump. */
export function restartSliceOfTurn(): void {
  sliceOfTurn = undefined;
}

/**
 * Tells a loop when to yield to the event loop. A loop over streams that are always ready runs on
 * microtasks alone, and would keep every timer from firing, its own timeout included.
 */
export class TimeSlice {
  #endsAt = performance.now() + SLICE_LENGTH;

  /**
   * The slice of the current turn of the event loop, counted from when it was first asked for. It
   * is for short calls, which cannot know whether the caller makes them in a loop.
   */
  static ofTurn(): Pick<TimeSlice, 'isUp'> {
    if (!sliceOfTurn) void nextTurn().then(() => (sliceOfTurn = undefined));
    return (sliceOfTurn ??= new TimeSlice());
  }

  /** Whether it is time to yield. */
  get isUp(): boolean {
    return performance.now() >= this.#endsAt;
  }

  /** Lets timers and I/O run, and then starts a new slice. */
  async yield(): Promise<void> {
    await nextTurn();
    this.#endsAt = performance.now() + SLICE_LENGTH;
  }
}
