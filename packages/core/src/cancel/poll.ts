import { Alarm, now } from './alarm.ts';

const LONGEST_PAUSE = 250;

/**
 * Calls `look` less and less often, for a state that a stream may reach without an event.
 *
 * @returns A function that stops it.
 */
export function poll(look: () => void): () => void {
  let pause = 1;
  const ring = (): void => {
    pause = Math.min(2 * pause, LONGEST_PAUSE);
    alarm.setAt(now() + pause);
    look();
  };
  const alarm = new Alarm(ring, { keepAlive: true });
  alarm.setAt(now() + pause);
  return () => alarm.clear();
}
