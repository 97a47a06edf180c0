import { now } from './alarm.ts';

/** Milliseconds between turns of the event loop, in a loop that never has to wait. */
const LONGEST_RUN = 10;

/** Resolves in a later task of the event loop. A timer would not do: hidden tabs delay those. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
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
