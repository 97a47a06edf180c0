import type { WaitOptions } from '../contract.ts';
import { AbortError, cancellationError, closedError, type ClosedError } from '../errors.ts';
import { Fifo } from '../fifo.ts';
import { noop } from '../noop.ts';
import { onAbort } from './on-abort.ts';
import { onCancel, throwIfCancelled } from './wait.ts';

/** The `WaitOptions` that a task hands to everything it awaits. Valid until the task settles. */
export interface Turn {
  readonly signal: AbortSignal;
}

interface Call {
  readonly task: (turn: Turn) => unknown;
  readonly resolve: (value: never) => void;
  readonly reject: (error: unknown) => void;
  stopWatching: () => void;
}

/**
 * Runs the calls on one reader or writer one at a time, in order. A call's signal, its timeout and
 * the queue's close all become the one signal of its {@link Turn}.
 *
 * A running task is never abandoned, since whatever it had taken would be lost. It must pass its
 * turn to all that it awaits, and so end promptly by itself.
 */
export class SerialQueue {
  readonly #owner: string;
  readonly #waiting = new Fifo<Call>();
  #running: Call | undefined;
  #cancelOccupant: ((error: Error) => void) | undefined;
  // A controller costs microseconds, so one serves every call until it is aborted.
  #controller: AbortController | undefined;
  #turn: Turn | undefined;
  #closed: { readonly cause: unknown } | undefined;
  #idle = true;

  /** `owner` is named in errors: "The reader is closed". */
  constructor(owner: string) {
    this.#owner = owner;
  }

  /** Open, with no call under way: a fast path may bypass the queue. */
  get idle(): boolean {
    return this.#idle;
  }

  get closed(): boolean {
    return this.#closed !== undefined;
  }

  throwIfClosed(): void {
    if (this.#closed) throw this.#closedError();
  }

  /** Runs `task` after all earlier calls: synchronously, if there are none. */
  run<T>(options: WaitOptions | undefined, task: (turn: Turn) => T | Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      throwIfCancelled(options);
      this.throwIfClosed();
      const call: Call = { task, resolve, reject, stopWatching: noop };
      const place = this.#idle ? undefined : this.#waiting.push(call);
      call.stopWatching = onCancel(options, (reason) => {
        call.stopWatching();
        if (call === this.#running) this.#interrupt(reason);
        else if (place && this.#waiting.remove(place)) reject(cancellationError(reason));
      });
      if (!place) void this.#drain(call);
    });
  }

  /**
   * Takes the idle queue, until `vacate`, for a call that is too hot to be a task. `interrupt` and
   * `close` give `cancel` the error that it is to reject with.
   */
  occupy(cancel: (error: Error) => void): void {
    this.#idle = false;
    this.#cancelOccupant = cancel;
  }

  vacate(): void {
    this.#cancelOccupant = undefined;
    const next = this.#waiting.shift();
    if (next) void this.#drain(next);
    else this.#idle = !this.#closed;
  }

  /** Cancels the running call, if there is one, as its own signal would with `reason`. */
  interrupt(reason: unknown): void {
    if (this.#running) this.#interrupt(reason);
    else this.#cancelOccupant?.(this.#closed ? this.#closedError() : cancellationError(reason));
  }

  /** Rejects the running call, those waiting and all later ones with `ClosedError`. */
  close(cause?: unknown): void {
    if (this.#closed) return;
    this.#closed = { cause };
    this.#idle = false;
    for (let call; (call = this.#waiting.shift());) {
      call.stopWatching();
      call.reject(this.#closedError());
    }
    this.interrupt(this.#closed);
  }

  async #drain(first: Call): Promise<void> {
    this.#idle = false;
    for (let call: Call | undefined = first; call; call = this.#waiting.shift()) {
      this.#running = call;
      try {
        call.resolve((await call.task(this.#turn ?? this.#newTurn())) as never);
      } catch (error) {
        call.reject(this.#explain(error));
      }
      call.stopWatching();
    }
    this.#running = undefined;
    this.#idle = !this.#closed;
  }

  #newTurn(): Turn {
    const { signal } = (this.#controller = new AbortController());
    // Keeps the native listener on, which makes each wait on this private signal cheap.
    onAbort(signal, noop);
    return (this.#turn = { signal });
  }

  #interrupt(reason: unknown): void {
    const controller = this.#controller;
    this.#controller = this.#turn = undefined;
    controller?.abort(reason);
  }

  /** To a task a close looks like an abort. Its caller is told the truth, with the same counts. */
  #explain(error: unknown): unknown {
    if (!this.#closed || !(error instanceof AbortError) || error.cause !== this.#closed) {
      return error;
    }
    const { name: _name, code: _code, ...counts } = error;
    return Object.assign(this.#closedError(), counts);
  }

  #closedError(): ClosedError {
    return closedError(this.#owner, this.#closed?.cause);
  }
}
