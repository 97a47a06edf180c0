import { onAbort, type TimeoutError } from '@x/core';
import { badNumber, cancellationError, noop, now, type Turn } from '@x/core/internal';
import { PatientAlarm } from './patient-alarm.ts';

/** `date` on the monotonic clock. */
export function monotonicTime(name: string, date: Date): number {
  const time = date.getTime();
  if (Number.isNaN(time)) throw badNumber(name, 'a valid Date', time);
  return time - Date.now() + now();
}

/** A movable time at which the calls of one reader or writer are cancelled. */
export class Cutoff {
  readonly #alarm = new PatientAlarm(() => this.#interrupt(this.#reason?.()), { keepAlive: true });
  #at = Infinity;
  #reason: (() => TimeoutError) | undefined;
  // A controller costs microseconds, so one serves every call until it is aborted.
  #controller: AbortController | undefined;
  #waiting = false;

  /** Applies to the call under way too. `Infinity` clears it. */
  set(time: number, reason: () => TimeoutError): void {
    this.#at = time;
    this.#reason = reason;
    if (!this.#waiting) return;
    if (time <= now()) this.#interrupt(reason());
    else this.#alarm.setAt(time);
  }

  throwIfPassed(): void {
    if (this.#at !== Infinity && this.#at <= now()) throw cancellationError(this.#reason?.());
  }

  /** Runs `call` with a turn that aborts when `turn` does, or at the cutoff. Calls never overlap. */
  async run<T>(turn: Turn, call: (turn: Turn) => Promise<T>): Promise<T> {
    const { signal } = this.#controller ?? this.#newController();
    const stopListening = onAbort(turn.signal, (reason) => this.#interrupt(reason));
    this.#waiting = true;
    this.#alarm.setAt(this.#at);
    try {
      return await call({ signal });
    } finally {
      this.#waiting = false;
      this.#alarm.setAt(Infinity);
      stopListening();
    }
  }

  #newController(): AbortController {
    this.#controller = new AbortController();
    // Keeps the native listener on, which makes each wait on this private signal cheap.
    onAbort(this.#controller.signal, noop);
    return this.#controller;
  }

  #interrupt(reason: unknown): void {
    const controller = this.#controller;
    this.#controller = undefined;
    controller?.abort(reason);
  }
}
