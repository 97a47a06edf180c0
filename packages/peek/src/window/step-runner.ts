import type { SourceReader, WaitOptions } from '@x/core';
import { Fifo, type SerialQueue, throwIfCancelled, type Turn } from '@x/core/internal';
import { noop } from '../noop.ts';
import type { StreamWindow } from './stream-window.ts';

/**
 * Gives its result, or `undefined` if it needs bytes that are not at hand. It then has consumed
 * nothing, and can be run again.
 */
export type Step<T> = () => T | undefined;

/** What must be done before any later step can run, such as to skip what is left of a section. */
export interface Chore {
  readonly done?: boolean;
  /** A step, except that it may consume as it goes. */
  finish(): true | undefined;
}

/** Does all the waiting for the steps over one window, as calls of its reader's queue. */
export class StepRunner {
  readonly #window: StreamWindow;
  readonly #queue: SerialQueue;
  readonly #chores = new Fifo<Chore>();
  /** How many chores wait in the queue, to join `#chores` in their turn. */
  #queuedChores = 0;

  constructor(window: StreamWindow, queue: SerialQueue) {
    this.#window = window;
    this.#queue = queue;
  }

  get source(): SourceReader {
    return this.#window.feed.source;
  }

  get hasChores(): boolean {
    return this.#chores.size + this.#queuedChores > 0;
  }

  /** Puts `chore` behind the others, those in the queue too. */
  addChore(chore: Chore): void {
    if (this.#queuedChores > 0) this.addChoreInTurn(chore);
    else this.#chores.push(chore);
  }

  /** `addChore` as a call of its own, so behind the calls that are under way. */
  addChoreInTurn(chore: Chore): void {
    this.#window.throwIfBorrowed();
    if (this.#queue.idle) return void this.#chores.push(chore);
    this.#queue.throwIfClosed();
    this.#queuedChores++;
    const add = (): void => {
      this.#queuedChores--;
      this.#chores.push(chore);
    };
    this.#queue.run(undefined, add).catch(noop);
  }

  /** For a chore that has nothing left to do. */
  dropChore(chore: Chore): void {
    if (this.#chores.first === chore) this.#chores.shift();
  }

  /** Does the chores, or only those ahead of `own`. False if one has to wait. */
  doChores(own?: Chore): boolean {
    const chores = this.#chores;
    for (let chore; (chore = chores.first) !== undefined && chore !== own; chores.shift()) {
      const { feed } = this.#window;
      const { takesBreaks } = feed;
      this.#window.throwIfBorrowed();
      // No limit bounds this, so not even a call that cannot wait may go on for ever.
      feed.takesBreaks = true;
      if (!chore.finish()) return false;
      feed.takesBreaks = takesBreaks;
    }
    return true;
  }

  /**
   * Whether a call that cannot wait may run its step now, ahead of no other call. It then gets
   * whatever is at hand. Throws if the reader is closed. `own` is as for `doChores`.
   */
  mayTry(own?: Chore): boolean {
    this.#window.throwIfBorrowed();
    if (this.#queue.idle) {
      const { feed } = this.#window;
      if (feed.takesBreaks) feed.stopBreaks();
      return !this.hasChores || this.doChores(own);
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
        const result = !this.hasChores || this.doChores() ? step() : undefined;
        if (result !== undefined) return this.#queue.deliver(result);
      }
    } catch (error) {
      return Promise.reject(error);
    }
    return this.#runInTurn(options, step);
  }

  /** Apart, as a function that has a closure allocates for it at every call. */
  #runInTurn<T>(options: WaitOptions | undefined, step: Step<T>): Promise<T> {
    return this.#queue.runYielding(options, (turn) => this.repeat(step, turn));
  }

  /** Gives a `result` that was at hand: now and then in a promise, which lets timers run. */
  deliver<T>(result: T): T | Promise<T> {
    return this.#queue.deliver(result);
  }

  /** `run` for a step that does a part of `own`, and so waits only for the chores ahead of that. */
  runAheadOf<T>(own: Chore, options: WaitOptions, step: Step<T>): Promise<T> {
    return this.#queue.run(options, (turn) => this.repeat(step, turn, undefined, own));
  }

  /** `run` for a call that has its turn. `max` bounds what a wait takes from the source. */
  async repeat<T>(step: Step<T>, turn: Turn, max?: number, own?: Chore): Promise<T> {
    const window = this.#window;
    window.feed.takesBreaks = true;
    for (;;) {
      const result = own?.done || this.doChores(own) ? step() : undefined;
      if (result !== undefined) return result;
      window.trim();
      await window.feed.wait(turn, max);
      throwIfCancelled(turn);
    }
  }
}
