import { getEventListeners } from 'node:events';
import { onTestFinished, vi } from 'vitest';
import { until } from './waiting.ts';

/** Watches the global timers made during this test. The result counts those still set. */
export function trackTimers(): () => number {
  const spies = [vi.spyOn(globalThis, 'setTimeout'), vi.spyOn(globalThis, 'setInterval')];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  return () =>
    spies
      .flatMap((spy) => spy.mock.results)
      .filter(({ value }) => !(value as { _destroyed: boolean })._destroyed).length;
}

export const abortListeners = (signal: AbortSignal): number =>
  getEventListeners(signal, 'abort').length;

/** How many listeners `emitter` has for each event, to compare before and after. */
export function listenerCounts(emitter: NodeJS.EventEmitter): Record<string, number> {
  return Object.fromEntries(
    emitter.eventNames().map((name) => [String(name), emitter.listenerCount(name)]),
  );
}

/** Bytes of heap in use after a full collection. */
export function liveHeap(): number {
  globalThis.gc!();
  globalThis.gc!();
  return process.memoryUsage().heapUsed;
}

/** Fakes timers and both clocks for this test. Move them with `vi.advanceTimersByTimeAsync`. */
export function useFakeClock(): void {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance', 'Date'],
  });
  onTestFinished(() => void vi.useRealTimers());
}

/**
 * Makes the monotonic clock stand still while the event loop does, for this test, so that a loaded
 * machine does not pass for a silent peer. The result waits for `milliseconds` of that clock.
 */
export function useLoopClock(): (milliseconds: number) => Promise<void> {
  let time = performance.now();
  const ticker = setInterval(() => (time += 5), 5);
  performance.now = () => time;
  onTestFinished(() => {
    clearInterval(ticker);
    Reflect.deleteProperty(performance, 'now');
  });
  return (milliseconds) => {
    const end = time + milliseconds;
    return until(() => time >= end);
  };
}
