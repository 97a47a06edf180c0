import { Alarm, now } from '@x/core/internal';
import { nextTask } from './event-loop.ts';

/**
 * Rings when a source or sink has been silent for too long. After a blocked event loop, timers run
 * ahead of the I/O that came meanwhile, so that I/O first gets its chance to put the alarm off.
 */
export class SilenceAlarm {
  readonly #ring: () => void;
  readonly #alarm = new Alarm(() => void this.#confirm(), { keepAlive: true });
  #due = false;

  constructor(ring: () => void) {
    this.#ring = ring;
  }

  /** Rings once, `duration` milliseconds from now. */
  setIn(duration: number): void {
    this.#due = false;
    this.#alarm.setAt(now() + duration);
  }

  clear(): void {
    this.#due = false;
    this.#alarm.clear();
  }

  async #confirm(): Promise<void> {
    this.#due = true;
    await nextTask();
    if (this.#due) this.#ring();
  }
}
