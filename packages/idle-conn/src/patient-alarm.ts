import { Alarm, now } from '@x/core/internal';

/**
 * An alarm that lets pending I/O go first. After a blocked event loop, timers run ahead of the
 * data that arrived in time, and a plain alarm would blame the peer for our own delay.
 */
export class PatientAlarm {
  readonly #alarm: Alarm;
  #dueAt = Infinity;

  /** `ring` gets a time up to which all that had arrived has been taken in. */
  constructor(ring: (seenUntil: number) => void, options: { keepAlive: boolean }) {
    this.#alarm = new Alarm(() => {
      const seenUntil = now();
      (globalThis.setImmediate ?? setTimeout)(() => {
        if (this.#dueAt <= seenUntil) ring(seenUntil);
      });
    }, options);
  }

  /** Rings at `time` on the monotonic clock. `Infinity` clears it. */
  setAt(time: number): void {
    this.#dueAt = time;
    this.#alarm.setAt(time);
  }
}
