import type { WaitOptions } from '../contract.ts';
import { AbortError, cancellationError, closedError, type ClosedError } from '../errors.ts';
import { bindContext } from '../support/async-context.ts';
import { Fifo } from '../support/fifo.ts';
import { noop } from '../support/noop.ts';
import { nextTurn } from './event-loop.ts';
import { listenForAbort } from './on-abort.ts';
import { TimeSlice } from './time-slice.ts';
import { onCancel, throwIfCancelled } from './wait.ts';

/** Only one call in this many reads the clock, which costs as much as a small read or write. */
const CALLS_PER_CLOCK_READ = 16;

/** A call's turn in a {@link SerialQueue}: the `WaitOptions` that it passes to all that it awaits. */
export interface Turn {
  readonly signal: AbortSignal;
}

/** One use of a reader or writer. Once started it is never abandoned, as it may hold bytes. */
export interface Call {
  /** Its turn has come. It must `leave` the queue, now or later. */
  start(): void;
  /** It has started, and is to end promptly. `errorFor` turns `reason` into its error. */
  cancel(reason: unknown): void;
  /** It will never start. */
  reject(error: unknown): void;
}

interface Waiting {
  readonly call: Call;
  readonly start: () => void;
  stopWatching: () => void;
}

function afterYield<T>(result: T): T | Promise<T> {
  return result === null ? result : nextTurn().then(() => result);
}

/** Runs the calls on one reader or writer one at a time, in order, each in its own async context. */
export class SerialQueue {
  readonly #owner: string;
  readonly #waiting = new Fifo<Waiting>();
  #running: Call | undefined;
  #stopWatching = noop;
  #advancing = false;
  // A controller costs microseconds, so one serves every task until it is aborted.
  #controller: AbortController | undefined;
  #turn: Turn | undefined;
  #closed: { readonly cause: unknown } | undefined;
  #idle = true;
  #calls = 0;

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

  /**
   * Runs `task` as a call. The call's signal, its timeout and the queue's close all become the one
   * signal of its {@link Turn}, which the task must pass to all that it awaits.
   */
  run<T>(options: WaitOptions | undefined, task: (turn: Turn) => T | Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const start = async (): Promise<void> => {
        try {
          resolve(await task(this.#turn ?? this.#newTurn()));
        } catch (error) {
          reject(this.#explain(error));
        }
        this.leave();
      };
      this.enter({ start: () => void start(), cancel: this.#abortTurn, reject }, options);
    });
  }

  /**
   * Counts a call, and says whether it must yield to the event loop. Only a call in a long run of
   * calls must: a single one would settle late for no gain, and its caller might miss an event.
   */
  mustYield(): boolean {
    return ++this.#calls % CALLS_PER_CLOCK_READ === 0 && TimeSlice.ofTurn().isUp;
  }

  /**
   * `run`, which yields if {@link mustYield} says so. It yields after `task`, so that the call's timeout
   * cannot run out meanwhile. Do not use it for a call that removes our listeners from a stream, whose
   * events would be missed during the yield. For that reason an end, `null`, is given at once.
   */
  runYielding<T>(
    options: WaitOptions | undefined,
    task: (turn: Turn) => T | Promise<T>,
  ): Promise<T> {
    if (!this.mustYield()) return this.run(options, task);
    return this.run(options, async (turn) => afterYield(await task(turn)));
  }

  /** Gives a `result` that needed no waiting: at once, or after a yield if one is due. */
  deliver<T>(result: T): T | Promise<T> {
    return this.#idle && this.mustYield() ? this.#deliverLater(result) : result;
  }

  /** Apart, as a function that has a closure allocates for it at every call. */
  #deliverLater<T>(result: T): Promise<T> {
    return this.run(undefined, () => afterYield(result));
  }

  /** If a yield is due, makes the next call wait for it. */
  yieldIfDue(): void {
    if (this.#idle && this.mustYield()) void this.run(undefined, () => nextTurn());
  }

  /** Starts `call` after all earlier ones: at once, if there are none. Throws if it cannot wait. */
  enter(call: Call, options?: WaitOptions): void {
    throwIfCancelled(options);
    this.throwIfClosed();
    if (!this.#idle) return this.#enqueue(call, options);
    this.#idle = false;
    this.#running = call;
    if (options) this.#stopWatching = onCancel(options, (reason) => call.cancel(reason));
    call.start();
  }

  /** The running call is over. */
  leave(): void {
    this.#stopWatching();
    this.#stopWatching = noop;
    this.#running = undefined;
    // A loop, as calls that end within their `start` would otherwise overflow the stack.
    if (this.#advancing) return;
    this.#advancing = true;
    for (let next; !this.#running && (next = this.#waiting.shift());) {
      this.#running = next.call;
      this.#stopWatching = next.stopWatching;
      next.start();
    }
    this.#advancing = false;
    this.#idle = !this.#running && !this.#closed;
  }

  /** Cancels the running call, if there is one, as its own signal would with `reason`. */
  interrupt(reason: unknown): void {
    this.#running?.cancel(reason);
  }

  /** What a call that is cancelled with `reason` rejects with. */
  errorFor(reason: unknown): Error {
    return this.#closed && reason === this.#closed
      ? this.#closedError()
      : cancellationError(reason);
  }

  /** Rejects the running call, those waiting and all later ones with `ClosedError`. */
  close(cause?: unknown): void {
    if (this.#closed) return;
    this.#closed = { cause };
    this.#idle = false;
    for (let waiting; (waiting = this.#waiting.shift());) {
      waiting.stopWatching();
      waiting.call.reject(this.#closedError());
    }
    this.interrupt(this.#closed);
  }

  #enqueue(call: Call, options: WaitOptions | undefined): void {
    const waiting = { call, start: bindContext(() => call.start()), stopWatching: noop };
    const place = this.#waiting.push(waiting);
    waiting.stopWatching = onCancel(options, (reason) => {
      waiting.stopWatching();
      if (this.#waiting.remove(place)) call.reject(cancellationError(reason));
      else call.cancel(reason);
    });
  }

  #newTurn(): Turn {
    const { signal } = (this.#controller = new AbortController());
    // Keeps the native listener on, which makes each wait on this private signal cheap.
    listenForAbort(signal, noop);
    return (this.#turn = { signal });
  }

  readonly #abortTurn = (reason: unknown): void => {
    const controller = this.#controller;
    this.#controller = this.#turn = undefined;
    controller?.abort(reason);
  };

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
