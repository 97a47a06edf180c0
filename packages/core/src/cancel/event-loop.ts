// Ways to run later that still work under a test's fake timers: these are no delays, so a user who
// fakes the clock does not expect to have to advance it for them.
import type * as Timers from 'node:timers/promises';
import { builtin } from '../support/builtin.ts';

/** Resolves in the next turn of the event loop, after pending I/O. */
export function nextTurn(): Promise<void>;
/** Like `setImmediate`: calls back then. What `callback` throws is an uncaught exception. */
export function nextTurn(callback: () => unknown): void;
export function nextTurn(callback?: () => unknown): Promise<void> | void {
  if (callback) return void nextTurn().then(() => nextTick(callback));
  const scheduler = builtin<typeof Timers>('node:timers/promises')?.scheduler;
  if (scheduler?.yield) return scheduler.yield();
  // Not a timer, which a browser delays in a hidden tab.
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Like `process.nextTick`: calls back after the events that Node's streams have queued. */
export function nextTick(callback: () => unknown): void {
  const process = builtin<{ nextTick: (callback: () => unknown) => void }>('node:process');
  // The fake timers of Jest, Vitest and Sinon put a `clock` on what they replace.
  if (process && !('clock' in process.nextTick)) process.nextTick(callback);
  else void nextTurn().then(callback);
}
