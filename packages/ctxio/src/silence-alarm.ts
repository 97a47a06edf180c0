import { Alarm, nextTask, now } from '@x/core/internal';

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

  /** Rings once, `duration` milliseconds from now. With no time left, it needs no timer. */
  setIn(duration: number): void {
    if (duration <= 0) return void this.#confirm();
    this.#due = false;
    this.#alarm.setAt(now() + duration);
  }

  clear(): void {
    this.#due = false;
    this.#alarm.clear();
  }

  async #confirm(): Promise<void> {
    if (this.#due) return;
    this.#due = true;
    await nextTask();
    if (this.#due) this.#ring();
  }
}
