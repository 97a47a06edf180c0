import { Alarm, Fifo, nextMicrotask, now } from '@x/core/internal';
import { Heap, type HeapMember } from './heap.ts';

/** One who can be woken by a {@link Clock}. */
export class Sleeper implements HeapMember {
  place = -1;
  /** `Infinity` while it is awake. The clock's own. */
  wakeAt: number = Infinity;
  readonly ring: (time: number) => void;

  /** `ring` must set it again, for later or for never. */
  constructor(ring: (time: number) => void) {
    this.ring = ring;
  }
}

/** One timer for a whole tree of limits. Those that are due together are woken in one go. */
export class Clock {
  readonly #sleepers = new Heap<Sleeper>((a, b) => a.wakeAt < b.wakeAt);
  readonly #alarm = new Alarm(() => this.#ring(), { keepAlive: true });
  readonly #callbacks = new Fifo<() => void>();
  #ringing = false;
  #calling = false;
  readonly #afterRinging: (time: number) => void;

  readonly #callAll = (): void => {
    try {
      for (let left = this.#callbacks.size; left > 0; left--) this.#callbacks.shift()!();
    } finally {
      this.#calling = this.#callbacks.size > 0;
      if (this.#calling) nextMicrotask(this.#callAll);
    }
  };

  /** `afterRinging` comes when all that were due are awake, so that none is served for being first. */
  constructor(afterRinging: (time: number) => void) {
    this.#afterRinging = afterRinging;
  }

  /** `Infinity` is never. */
  set(sleeper: Sleeper, time: number): void {
    sleeper.wakeAt = time;
    if (time === Infinity) this.#sleepers.remove(sleeper);
    else this.#sleepers.put(sleeper);
    if (!this.#ringing) this.#setAlarm();
  }

  /** Calls back in a microtask, which it shares with the others that were woken. */
  soon(callback: () => void): void {
    this.#callbacks.push(callback);
    if (!this.#calling) nextMicrotask(this.#callAll);
    this.#calling = true;
  }

  #ring(): void {
    const sleepers = this.#sleepers;
    const time = now();
    this.#ringing = true;
    while (sleepers.first && sleepers.first.wakeAt <= time) sleepers.first.ring(time);
    this.#afterRinging(time);
    this.#ringing = false;
    this.#setAlarm();
  }

  #setAlarm(): void {
    this.#alarm.setAt(this.#sleepers.first?.wakeAt ?? Infinity);
  }
}
