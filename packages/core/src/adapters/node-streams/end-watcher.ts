import { Condition } from '../../cancel/condition.ts';
import { nextTurn } from '../../cancel/event-loop.ts';
import { awaitTeardown } from '../../cancel/await-teardown.ts';
import { poll } from '../../cancel/poll.ts';
import type { WaitOptions } from '../../contract.ts';
import { patchMethod } from '../../support/patch-method.ts';
import {
  emitsClose,
  errorOf,
  hasEnded,
  hasFinished,
  isCleaningUp,
  isDestroyed,
  isReadableStream2,
  type NodeStream,
} from './stream-state.ts';

/** Adds a listener, and returns a function that removes it. */
export function listen(
  stream: NodeStream,
  event: string,
  listener: (argument?: unknown) => void,
): () => void {
  // readable-stream 2 also emits 'end' when it is destroyed. Our listener must run before one that
  // destroys it at a real end, or the two could not be told apart.
  if (isReadableStream2(stream) && stream.prependListener) stream.prependListener(event, listener);
  else stream.on(event, listener);
  return () => void stream.removeListener(event, listener);
}

/**
 * Tracks whether one direction of a Node stream has ended, failed or closed, from the same events as
 * `stream.finished`. Unlike that function, it can stop listening and begin again, and it works in a
 * browser.
 */
export class EndWatcher {
  /** Notified whenever `done`, `closed`, `failure` or `isClosedForGood` may have changed. */
  readonly changed: Condition = new Condition();
  /** Whether its `'end'` or `'finish'` has come, ahead of any error. */
  done = false;
  /** Whether its `'close'` has come. */
  closed = false;
  readonly #stream: NodeStream;
  readonly #doneEvent: 'end' | 'finish';
  readonly #onChange: () => void;
  readonly #listenToMore: () => (() => void)[];
  /** Set while our listeners are on the stream. That lasts beyond `detach` if it is closing. */
  #removers: (() => void)[] | undefined;
  #attached = false;
  #failure: { readonly error: unknown } | undefined;
  #listenedBeforeDestroy = false;
  #catchesLateErrors = false;
  #awaitsLastEvents = false;
  #closedForGood = false;

  /** `listenToMore` adds listeners that are to come and go with these, and gives their removers. */
  constructor(
    stream: NodeStream,
    doneEvent: 'end' | 'finish',
    onChange: () => void,
    listenToMore: () => (() => void)[],
  ) {
    this.#stream = stream;
    this.#doneEvent = doneEvent;
    this.#onChange = onChange;
    this.#listenToMore = listenToMore;
  }

  get attached(): boolean {
    return this.#attached;
  }

  /** The stream's own error, if it has one. */
  get failure(): { readonly error: unknown } | undefined {
    const error = this.#failure ? undefined : errorOf(this.#stream);
    return error ? { error } : this.#failure;
  }

  /** Whether a `'close'` may be still to come, and will be heard. */
  get mayStillClose(): boolean {
    if (this.closed || !this.#removers) return false;
    return this.#listenedBeforeDestroy || isCleaningUp(this.#stream) === true;
  }

  /**
   * Whether it is closed or destroyed, and no `'end'` or `'error'` is to be expected any more. Some
   * streams emit those after `'close'`, and some emit nothing. So the first call starts a short wait
   * and gives false, and `changed` is notified when that wait is over.
   */
  isClosedForGood(): boolean {
    if (!this.#awaitsLastEvents && (this.closed || isDestroyed(this.#stream)))
      void this.#awaitLastEvents();
    return this.#closedForGood;
  }

  /** Listens. From now on the stream's error is kept, instead of crashing the process. */
  attach(): void {
    this.#attached = true;
    if (this.#removers || this.#closedForGood) return;
    const stream = this.#stream;
    this.#listenedBeforeDestroy = !isDestroyed(stream);
    // Events that came while we were not listening show only in its properties.
    const showsDone = this.#doneEvent === 'end' ? hasEnded : hasFinished;
    this.done ||= !this.#failure && !this.#endIsFromDestroy() && showsDone(stream);
    this.closed ||= isDestroyed(stream) && isCleaningUp(stream) === false;
    // minipass repeats its past events to a new listener at once, so we listen for 'error' first.
    const removers: (() => void)[] = (this.#removers = []);
    removers.push(
      listen(stream, 'error', this.#onError),
      listen(stream, this.#doneEvent, this.#onDone),
      listen(stream, 'close', this.#onClose),
      ...this.#listenToMore(),
    );
    if (!('emittedEnd' in stream)) return;
    // minipass emits nothing when it is destroyed without an error.
    const unpatch = patchMethod(stream, 'destroy', (destroy) => (error) => {
      const result = destroy.call(stream, error);
      this.#onClose();
      return result;
    });
    removers.push(unpatch);
  }

  /** Stops listening: at once, or else when a stream that is closing has closed. */
  detach(): void {
    this.#attached = false;
    this.#removeListenersIfDue();
  }

  /** Detaches, and gives a stream that is closing a moment to release its descriptor. */
  async detachWhenClosed(): Promise<void> {
    this.detach();
    if (this.#removers) await awaitTeardown(this.#until(() => !this.#removers));
  }

  /** Destroys the stream, and stops listening once it has closed. */
  destroy(error?: unknown): Promise<void> {
    this.attach();
    this.#catchLateErrors();
    this.#stream.destroy?.(error as Error | undefined);
    return this.detachWhenClosed();
  }

  /** Waits, however long, while the stream is closing. */
  async whenClosed(options?: WaitOptions): Promise<void> {
    // With `emitClose: false` there is no event.
    const stopPolling = poll(() => this.changed.notify());
    await this.#until(() => !this.#isClosing(), options).finally(stopPolling);
  }

  readonly #onError = (error: unknown): void => {
    this.#failure ??= { error };
    this.#reportChange();
  };

  readonly #onDone = (): void => {
    if (this.#endIsFromDestroy()) this.closed = true;
    else this.done ||= !this.#failure;
    this.#reportChange();
  };

  readonly #onClose = (): void => {
    this.closed = true;
    this.#reportChange();
  };

  #endIsFromDestroy(): boolean {
    return this.#stream.destroyed === true && isReadableStream2(this.#stream);
  }

  #isClosing(): boolean {
    const stream = this.#stream;
    const showsClosing =
      isCleaningUp(stream) === true || (isDestroyed(stream) && emitsClose(stream));
    return showsClosing && this.mayStillClose;
  }

  async #awaitLastEvents(): Promise<void> {
    this.#awaitsLastEvents = true;
    // The app's `removeAllListeners` may have made us miss the 'end'.
    this.done ||=
      !this.#failure && this.#doneEvent === 'end' && this.#stream.readableEnded === true;
    if (!this.closed) await awaitTeardown(this.#until(() => this.closed));
    await nextTurn();
    this.#closedForGood = true;
    this.#reportChange();
  }

  async #until(isMet: () => boolean, options?: WaitOptions): Promise<void> {
    while (!isMet()) await this.changed.wait(options);
  }

  #reportChange(): void {
    this.#closedForGood ||= this.closed && (this.done || this.#failure !== undefined);
    this.#removeListenersIfDue();
    this.changed.notify();
    this.#onChange();
  }

  #removeListenersIfDue(): void {
    if (!this.#removers || (this.#attached && !this.#closedForGood) || this.#isClosing()) return;
    for (const remove of this.#removers) remove();
    this.#removers = undefined;
    const stream = this.#stream;
    const isOtherSideOpen = this.#doneEvent === 'end' ? stream.writable : stream.readable;
    const isOver = this.closed || isDestroyed(stream) || (this.done && isOtherSideOpen !== true);
    if (isOver || this.failure) this.#catchLateErrors();
  }

  /**
   * Libraries emit errors by hand even after `'close'`, as for the request that a destroyed download
   * has cancelled. `pipeline` leaves a listener on for those. We promise to leave no listener, so we
   * wrap `emit` to drop an error that nobody listens for.
   */
  #catchLateErrors(): void {
    const stream = this.#stream;
    if (this.#catchesLateErrors || !('emit' in stream)) return;
    this.#catchesLateErrors = true;
    patchMethod(stream, 'emit', (emit) => (event, ...args) => {
      if (event !== 'error') return emit.call(stream, event, ...args);
      this.#failure ??= { error: args[0] };
      return stream.listenerCount?.(event) !== 0 && emit.call(stream, event, ...args);
    });
  }
}
