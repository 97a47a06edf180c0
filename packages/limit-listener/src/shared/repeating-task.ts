import { Alarm, bindContext, Condition, nextTurn } from '@x/core/internal';
import type { WaitOptions } from '@x/core';

/** Repeats a task, one run at a time: when asked to, and else after the pause that it returns. */
export class RepeatingTask {
  readonly #task: () => Promise<number>;
  readonly #alarm = new Alarm(() => this.soon(), { keepAlive: false });
  /**
   * In the constructor's async context, so that no run is traced to the caller that asked for it.
   */
  readonly #start = bindContext(() => void this.#run());
  #nextRun = new Condition();
  #asked = false;
  #running = false;

  /** `task` must not reject. It runs in the async context of this call. */
  constructor(task: () => Promise<number>) {
    this.#task = task;
  }

  /** All calls until the next run starts share that run. */
  soon(): void {
    this.#asked = true;
    if (!this.#running) this.#start();
  }

  /** Like {@link soon}, and resolves when that run has ended. */
  flush(options?: WaitOptions): Promise<void> {
    this.soon();
    return this.#nextRun.wait(options);
  }

  async #run(): Promise<void> {
    this.#running = true;
    this.#alarm.clear();
    let pause = Infinity;
    while (this.#asked) {
      // So that one run covers all calls of this turn of the event loop.
      await nextTurn();
      const thisRun = this.#nextRun;
      this.#nextRun = new Condition();
      this.#asked = false;
      pause = await this.#task();
      thisRun.notify();
    }
    this.#running = false;
    this.#alarm.setAt(performance.now() + pause);
  }
}
