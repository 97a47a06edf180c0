import type * as Timers from 'node:timers/promises';
import { builtin } from '../support/builtin.ts';
import { now } from './alarm.ts';

/** Milliseconds between turns of the event loop, in a loop that never has to wait. */
const LONGEST_RUN = 10;

/**
 * Resolves in a later task of the event loop, after pending I/O. It is no delay, so it avoids what
 * fake timers replace, `setImmediate` included. Nor would a timer do: hidden tabs delay those.
 */
export function nextTask(): Promise<void> {
  const scheduler = builtin<typeof Timers>('node:timers/promises')?.scheduler;
  if (scheduler?.yield) return scheduler.yield();
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Calls back behind the events that Node's streams have queued, even where a test fakes `nextTick`. */
export function nextTick(callback: () => unknown): void {
  const process = builtin<{ nextTick: (callback: () => unknown) => void }>('node:process');
  // The fake timers of Jest, Vitest and Sinon mark what they replace.
  if (process && !('clock' in process.nextTick)) process.nextTick(callback);
  else void nextTask().then(callback);
}

/** `setImmediate`, even where a test fakes it. What `callback` throws is an uncaught exception. */
export function nextTurn(callback: () => unknown): void {
  void nextTask().then(() => nextTick(callback));
}

/** `queueMicrotask`, even where a test fakes it. */
export function nextMicrotask(callback: () => void): void {
  if ('clock' in queueMicrotask) void Promise.resolve().then(callback);
  else queueMicrotask(callback);
}

/** Keeps a loop over always-ready streams from starving timers, its own timeout among them. */
export class Breather {
  #dueAt = now() + LONGEST_RUN;

  get due(): boolean {
    return now() >= this.#dueAt;
  }

  async breathe(): Promise<void> {
    await nextTask();
    this.#dueAt = now() + LONGEST_RUN;
  }
}
