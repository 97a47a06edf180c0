import { Alarm, Fifo } from '@x/core/internal';
import { nextMicrotask } from '../next-microtask.ts';
import { Heap, type HeapMember } from './heap.ts';

/** A callback that a {@link WakeTimer} calls at a set time. */
export class WakeUp implements HeapMember {
  place = -1;
  /** `Infinity` while it is not set. Only the timer changes it. */
  wakeAt: number = Infinity;
  readonly callback: (time: number) => void;

  /**
   * `callback` must call {@link WakeTimer.set} for this wake-up, with a later time or `Infinity`.
   */
  constructor(callback: (time: number) => void) {
    this.callback = callback;
  }
}

/** One timer for a whole tree of limits. Those that are due together are woken in one go. */
export class WakeTimer {
  readonly #wakeUps = new Heap<WakeUp>((a, b) => a.wakeAt < b.wakeAt);
  readonly #alarm = new Alarm(() => this.#wakeDue(), { keepAlive: true });
  readonly #callbacks = new Fifo<() => void>();
  #isWaking = false;
  #calling = false;
  readonly #afterWaking: (time: number) => void;

  readonly #callAll = (): void => {
    try {
      for (let left = this.#callbacks.size; left > 0; left--) this.#callbacks.shift()!();
    } finally {
      this.#calling = this.#callbacks.size > 0;
      if (this.#calling) nextMicrotask(this.#callAll);
    }
  };

  /**
   * `afterWaking` is called after all wake-ups that were due, so that none gains by being called
   * first.
   */
  constructor(afterWaking: (time: number) => void) {
    this.#afterWaking = afterWaking;
  }

  /** `Infinity` is never. */
  set(wakeUp: WakeUp, time: number): void {
    wakeUp.wakeAt = time;
    if (time === Infinity) this.#wakeUps.remove(wakeUp);
    else this.#wakeUps.put(wakeUp);
    if (!this.#isWaking) this.#setAlarm();
  }

  /** Calls `callback` in a microtask, which it shares with the other callbacks given meanwhile. */
  soon(callback: () => void): void {
    this.#callbacks.push(callback);
    if (!this.#calling) nextMicrotask(this.#callAll);
    this.#calling = true;
  }

  #wakeDue(): void {
    const wakeUps = this.#wakeUps;
    const time = performance.now();
    this.#isWaking = true;
    while (wakeUps.first && wakeUps.first.wakeAt <= time) wakeUps.first.callback(time);
    this.#afterWaking(time);
    this.#isWaking = false;
    this.#setAlarm();
  }

  #setAlarm(): void {
    this.#alarm.setAt(this.#wakeUps.first?.wakeAt ?? Infinity);
  }
}
