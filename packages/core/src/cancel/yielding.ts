// A loop of awaited calls that never have to wait runs on microtasks alone. No timer gets a turn,
// not even that of its own signal. So now and then such a call waits for the event loop.
import { Breather, nextTask } from './breather.ts';

/** Times this turn of the event loop, from when that was first asked about. */
let turnTimer: Breather | undefined;
let isLong = false;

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
