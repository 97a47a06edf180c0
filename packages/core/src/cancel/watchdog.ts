/// <reference lib="esnext.disposable" preserve="true" />
import { timeoutError } from '../errors.ts';
import { checkDuration, checkWaitOptions } from '../support/check.ts';
import { Alarm } from './alarm.ts';
import { onAbort } from './on-abort.ts';

/** Options of a {@link Watchdog}. */
export interface WatchdogOptions {
  /** A parent: when it aborts, so does the watchdog, with the same reason. */
  signal?: AbortSignal | undefined;
}

/**
 * A timeout that can be pushed back. It starts at once, and never keeps the process alive.
 * Disposal stops it.
 */
export class Watchdog implements Disposable {
  readonly #controller = new AbortController();
  readonly #alarm = new Alarm(() => this.abort(timeoutError(this.#timeout)), { keepAlive: false });
  readonly #parent: AbortSignal | undefined;
  #leaveParent: (() => void) | undefined;
  #timeout = Infinity;
  #aborted = false;

  constructor(timeout: number, options?: WatchdogOptions) {
    checkDuration('timeout', timeout);
    checkWaitOptions(options);
    this.#parent = options?.signal;
    this.reset(timeout);
  }

  /** Aborts with a `TimeoutError` when the time runs out. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Milliseconds left: 0 once aborted, `Infinity` while stopped. */
  get remaining(): number {
    return this.#aborted ? 0 : Math.max(this.#alarm.dueAt - performance.now(), 0);
  }

  /**
   * Starts the time afresh, also after `stop`. A given `timeout` applies from now on. Pushing a
   * running watchdog back allocates nothing, so call it for every chunk. Does nothing once aborted.
   */
  reset(timeout?: number): void {
    if (timeout !== undefined) this.#timeout = checkDuration('timeout', timeout);
    if (this.#aborted) return;
    this.#alarm.setAt(performance.now() + this.#timeout);
    if (this.#leaveParent === undefined) this.#followParent();
  }

  /**
   * Disarms it until the next `reset`: neither the clock nor the parent aborts it, and the parent
   * no longer holds it. To lift the timeout and still follow the parent, use `reset(Infinity)`.
   */
  stop(): void {
    this.#alarm.clear();
    this.#leaveParent?.();
    this.#leaveParent = undefined;
  }

  /** Aborts the signal now. */
  abort(reason?: unknown): void {
    this.#aborted = true;
    this.stop();
    this.#controller.abort(reason);
  }

  [Symbol.dispose](): void {
    this.stop();
  }

  // Apart from `reset`, where the closure would cost every call a context.
  #followParent(): void {
    this.#leaveParent = onAbort(this.#parent, (reason) => this.abort(reason));
  }
}
