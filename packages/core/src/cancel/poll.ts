import { Alarm } from './alarm.ts';
import { nextTurn } from './event-loop.ts';

/** The pause between two looks doubles from 1 ms up to this many. */
const LONGEST_PAUSE = 250;

/** The polls that begin in this turn of the event loop. Most are stopped within it, and need no timer. */
let beginning: Set<() => void> | undefined;

/**
 * Calls `look` in the next turn of the event loop, and then less and less often: for a state that a
 * stream may reach without an event.
 *
 * @returns A function that stops it.
 */
export function poll(look: () => void): () => void {
  let pause = 0.5;
  let alarm: Alarm | undefined;
  const ring = (): void => {
    pause = Math.min(2 * pause, LONGEST_PAUSE);
    (alarm ??= new Alarm(ring, { keepAlive: true })).setAt(performance.now() + pause);
    look();
  };
  if (!beginning) void nextTurn().then(beginAll);
  const batch = (beginning ??= new Set()).add(ring);
  return () => {
    batch.delete(ring);
    alarm?.clear();
  };
}

function beginAll(): void {
  const batch = beginning!;
  beginning = undefined;
  for (const ring of batch) ring();
}
