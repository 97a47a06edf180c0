import type { WaitOptions } from '@x/core';
import { type SerialQueue, throwIfCancelled, type Turn } from '@x/core/internal';
import type { StreamWindow } from './stream-window.ts';

/**
 * Gives its result, or `undefined` if it needs bytes that are not at hand. It then has consumed
 * nothing, and can be run again.
 */
export type Step<T> = () => T | undefined;

/** Does all the waiting for the steps over one window, as calls of its reader's queue. */
export class StepRunner {
  readonly #window: StreamWindow;
  readonly #queue: SerialQueue;

  constructor(window: StreamWindow, queue: SerialQueue) {
    this.#window = window;
    this.#queue = queue;
  }

  /**
   * Whether a call that cannot wait may run its step now, ahead of no other call. It then gets
   * whatever is at hand. Throws if the reader is closed.
   */
  mayTry(): boolean {
    this.#window.throwIfBorrowed();
    if (this.#queue.idle) {
      const { feed } = this.#window;
      if (feed.takesBreaks) feed.stopBreaks();
      return true;
    }
    this.#queue.throwIfClosed();
    return false;
  }

  /** Runs `step`, in its turn, until it gives a result. */
  run<T>(options: WaitOptions | undefined, step: Step<T>): Promise<T> {
    return Promise.resolve(this.runEagerly(options, step));
  }

  /** `run`, but a result that is at hand comes without a promise. */
  runEagerly<T>(options: WaitOptions | undefined, step: Step<T>): T | Promise<T> {
    try {
      throwIfCancelled(options);
      this.#window.throwIfBorrowed();
      if (this.#queue.idle) {
        const { feed } = this.#window;
        feed.takesBreaks = true;
        // A timeout must not run out in a break before the source has been asked.
        feed.postponeBreak();
        const result = step();
        if (result !== undefined) return this.#queue.deliver(result);
      }
    } catch (error) {
      return Promise.reject(error);
    }
    return this.#queue.runYielding(options, (turn) => this.repeat(step, turn));
  }

  /** `run` for a call that has its turn. `max` bounds what a wait takes from the source. */
  async repeat<T>(step: Step<T>, turn: Turn, max?: number): Promise<T> {
    const window = this.#window;
    window.feed.takesBreaks = true;
    for (;;) {
      const result = step();
      if (result !== undefined) return result;
      window.trim();
      await window.feed.wait(turn, max);
      throwIfCancelled(turn);
    }
  }
}
