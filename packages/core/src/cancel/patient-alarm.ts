import { Alarm, now } from './alarm.ts';
import { nextTask } from './breather.ts';

/** An alarm that is later than this, in milliseconds, was held up by a blocked event loop. */
const USUAL_LATENESS = 5;

interface Options {
  readonly keepAlive: boolean;
  /** For answers that take several turns: it waits as long again as it was held up, at most this. */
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
  #caughtUp = false;
  #dueAt = Infinity;
  /** When it came due, while I/O has its turn. */
  #wokeAt: number | undefined;

  /** `ring` gets a time up to which all that had arrived has been taken in. */
  constructor(ring: (seenUntil: number) => void, { keepAlive, catchUp = 0 }: Options) {
    this.#ring = ring;
    this.#alarm = new Alarm(() => this.#wake(), { keepAlive });
    this.#catchUp = catchUp;
  }

  /** Rings once, at `time` on the clock of {@link now}. A time that has passed needs no timer. */
  setAt(time: number): void {
    this.#dueAt = time;
    this.#caughtUp = false;
    if (time <= now()) this.#wake();
    else this.#sleepUntil(time);
  }

  clear(): void {
    this.#wokeAt = undefined;
    this.#alarm.clear();
  }

  #sleepUntil(time: number): void {
    this.#wokeAt = undefined;
    this.#alarm.setAt(time);
  }

  #wake(): void {
    const pause = this.#caughtUp ? 0 : Math.min(now() - this.#dueAt, this.#catchUp);
    this.#caughtUp = true;
    if (pause > USUAL_LATENESS) this.#sleepUntil(now() + pause);
    else void this.#ringAfterIo();
  }

  async #ringAfterIo(): Promise<void> {
    if (this.#wokeAt !== undefined) return;
    this.#alarm.clear();
    const wokeAt = (this.#wokeAt = now());
    await nextTask();
    if (this.#wokeAt !== wokeAt) return;
    this.#wokeAt = undefined;
    this.#ring(wokeAt);
  }
}
