import { Alarm, nextTask, now } from '@x/core/internal';

interface Options {
  readonly keepAlive: boolean;
  /** When it is later than this, it waits this long again, for data that takes several turns. */
  readonly catchUp?: number;
}

/**
 * An alarm that lets pending I/O go first. After a blocked event loop, timers run ahead of the
 * data that arrived in time, and a plain alarm would blame the peer for our own delay.
 */
export class PatientAlarm {
  readonly #ring: (seenUntil: number) => void;
  readonly #alarm: Alarm;
  readonly #catchUp: number;
  #dueAt = Infinity;
  #caughtUp = false;

  /** `ring` gets a time up to which all that had arrived has been taken in. */
  constructor(ring: (seenUntil: number) => void, { keepAlive, catchUp = Infinity }: Options) {
    this.#ring = ring;
    this.#alarm = new Alarm(() => this.#wake(), { keepAlive });
    this.#catchUp = catchUp;
  }

  /** Rings at `time` on the monotonic clock. `Infinity` clears it. */
  setAt(time: number): void {
    this.#dueAt = time;
    this.#caughtUp = false;
    this.#alarm.setAt(time);
  }

  #wake(): void {
    const time = now();
    if (!this.#caughtUp && time - this.#dueAt > this.#catchUp) {
      this.#caughtUp = true;
      return this.#alarm.setAt(time + this.#catchUp);
    }
    void nextTask().then(() => {
      if (this.#dueAt <= time) this.#ring(time);
    });
  }
}
