import { TimeoutError } from '@x/core';
import { Alarm, type SerialQueue, wrongType } from '@x/core/internal';
import { isDate, monotonicTime } from '../monotonic-time.ts';

/** A movable time from which the calls of one queue fail. It has a timer only while one waits. */
export class Deadline {
  readonly #queue: SerialQueue;
  readonly #direction: 'read' | 'write';
  readonly #alarm = new Alarm(() => this.#queue.interrupt(this.#error()), { keepAlive: true });
  #at = Infinity;
  #waiting = false;
  #idleError: TimeoutError | undefined;

  constructor(queue: SerialQueue, direction: 'read' | 'write') {
    this.#queue = queue;
    this.#direction = direction;
  }

  /** Whether the connection was closed as idle. */
  get closedAsIdle(): boolean {
    return this.#idleError !== undefined;
  }

  /** Applies to the call under way too. */
  set(deadline: Date | null): void {
    if (deadline !== null && !isDate(deadline)) {
      throw wrongType('deadline', 'a Date or null', deadline);
    }
    const time = deadline ? monotonicTime('deadline', deadline) : Infinity;
    if (!this.closedAsIdle) this.#moveTo(time);
  }

  /** Fails all calls with `error`, from now on and for good. */
  expireAsIdle(error: TimeoutError): void {
    this.#idleError = error;
    this.#moveTo(-Infinity);
  }

  throwIfPassed(): void {
    if (this.#hasPassed()) throw this.#error();
  }

  /** Runs `wait`, a step of the queue's running call, and interrupts that call at the deadline. */
  async during<T>(wait: () => Promise<T>): Promise<T> {
    this.throwIfPassed();
    this.#waiting = true;
    this.#alarm.setAt(this.#at);
    try {
      return await wait();
    } finally {
      this.#waiting = false;
      this.#alarm.clear();
    }
  }

  #moveTo(time: number): void {
    this.#at = time;
    if (this.#hasPassed()) this.#queue.interrupt(this.#error());
    else if (this.#waiting) this.#alarm.setAt(time);
  }

  #hasPassed(): boolean {
    return this.#at !== Infinity && this.#at <= performance.now();
  }

  /** Always a new one, as writes add their counts. */
  #error(): Error {
    if (this.#idleError) return this.#queue.errorFor(this.#idleError);
    return new TimeoutError(`The ${this.#direction} deadline has passed`, { kind: 'deadline' });
  }
}
