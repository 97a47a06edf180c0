// A loop of awaited calls that never have to wait runs on microtasks alone. No timer gets a turn,
// not even that of its own signal. So now and then such a call waits for the event loop.
import { Breather, nextTask } from './breather.ts';

/** Reading the clock costs as much as a small read or write. */
const CALLS_PER_CLOCK_READ = 32;

/** Times this turn of the event loop, from when that was first asked about. */
let turnTimer: Breather | undefined;
let isLong = false;
let calls = 0;

/** Whether this turn of the event loop has lasted so long that timers are owed one. */
export function turnIsLong(): boolean {
  if (turnTimer) return (isLong ||= turnTimer.due);
  turnTimer = new Breather();
  void nextTask().then(() => {
    turnTimer = undefined;
    isLong = false;
  });
  return false;
}

/** A cheap `turnIsLong`, for every call to ask. Once true, it stays so until `nextTask`. */
export function mustYield(): boolean {
  return isLong || (++calls % CALLS_PER_CLOCK_READ === 0 && turnIsLong());
}
