import type { WaitOptions } from '../contract.ts';
import { Breather, nextTask } from './breather.ts';
import type { SerialQueue, Turn } from './serial-queue.ts';

// A loop of awaited calls that never have to wait runs on microtasks alone. No timer gets a turn,
// not even that of its own signal. So now and then such a call waits for the event loop.

/** Reading the clock costs as much as a small read or write. */
const CALLS_PER_CLOCK_READ = 8;

/** Times this turn of the event loop, from when that was first asked about. */
let turnTimer: Breather | undefined;
let long = false;
let calls = 0;

/** Whether this turn of the event loop has lasted so long that timers are owed one. */
export function turnIsLong(): boolean {
  if (turnTimer) return (long ||= turnTimer.due);
  turnTimer = new Breather();
  void nextTask().then(() => {
    turnTimer = undefined;
    long = false;
  });
  return false;
}

/** Whether a call is to wait for `nextTask`. Only one with a signal is, as that outlives the call. */
export function mustYield(options: WaitOptions | undefined): boolean {
  if (options?.signal === undefined) return false;
  return long || (++calls % CALLS_PER_CLOCK_READ === 0 && turnIsLong());
}

/** `queue.run` that yields if it must. It does so after `task`, so no timeout runs out meanwhile. */
export function runYielding<T>(
  queue: SerialQueue,
  options: WaitOptions | undefined,
  task: (turn: Turn) => T | Promise<T>,
): Promise<T> {
  if (!mustYield(options)) return queue.run(options, task);
  return queue.run(options, (turn) => Promise.resolve(task(turn)).finally(nextTask));
}
