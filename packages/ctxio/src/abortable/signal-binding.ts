import { onAbort } from '@x/core';
import { checkOptional, checkOptions, throwIfCancelled, wrongType } from '@x/core/internal';

/** Options of `abortableReader` and `abortableWriter`. */
export interface AbortableOptions {
  /** On abort, closes the source or tears the sink down, instead of handing it back. */
  closeOnAbort?: boolean | undefined;
}

/** Checks the arguments of a binding, and says whether it closes on abort. */
export function closesOnAbort(signal: AbortSignal, options: AbortableOptions): boolean {
  if (signal === undefined) throw wrongType('signal', 'an AbortSignal', signal);
  checkOptional('signal', signal, 'AbortSignal');
  checkOptions(options);
  return checkOptional('closeOnAbort', options.closeOnAbort, 'boolean') ?? false;
}

/** Ties a reader or writer to a signal for as long as it holds its stream. */
export class SignalBinding {
  readonly #signal: AbortSignal;
  readonly #onAbort: (reason: unknown) => void;
  #stopListening: (() => void) | undefined;
  #fired = false;

  /** `listener` is called at most once, and only between `listen` and `release`. */
  constructor(signal: AbortSignal, listener: (reason: unknown) => void) {
    this.#signal = signal;
    this.#onAbort = (reason) => {
      this.#fired = true;
      listener(reason);
    };
  }

  /** Whether the listener has been called. Cheaper than asking the signal. */
  get fired(): boolean {
    return this.#fired;
  }

  get aborted(): boolean {
    return this.#signal.aborted;
  }

  /** Listens, unless it already does. */
  listen(): void {
    if (!this.#fired) this.#stopListening ??= onAbort(this.#signal, this.#onAbort);
  }

  /** What each use of the stream does first: listens, and throws if the signal has aborted. */
  beforeUse(): void {
    this.listen();
    if (this.#signal.aborted) throwIfCancelled({ signal: this.#signal });
  }

  /** Stops listening, so that a long-lived signal holds nothing. */
  release(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
  }
}
