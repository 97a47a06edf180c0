import { nextTask, nextTick } from '../../cancel/breather.ts';
import { Condition } from '../../cancel/condition.ts';
import { awaitTeardown } from '../../cancel/grace.ts';
import { poll } from '../../cancel/poll.ts';
import type { WaitOptions } from '../../contract.ts';
import { noop } from '../../support/noop.ts';
import { patchMethod } from '../../support/patch-method.ts';
import {
  diesSilently,
  emitsClose,
  errorOf,
  fakesItsEnd,
  hasEnded,
  hidesItsError,
  isClosing,
  isDestroyed,
  isReadableStream2,
  mayFailAgain,
  type NodeStream,
} from './stream-state.ts';

/** A listener that comes and goes with a link. */
export interface Subscription {
  readonly target: NodeStream;
  readonly event: string;
  readonly listener: (error?: unknown) => void;
}

/**
 * Our listeners on a Node stream. While attached, the stream's error is kept for the next call
 * instead of crashing the process.
 */
export class StreamLink {
  /** Notified at the stream's error, its close and `doneEvent`. */
  readonly changed: Condition = new Condition();
  readonly #stream: NodeStream;
  readonly #onEvent: () => void;
  readonly #subscriptions: readonly Subscription[];
  /** Those that are on. A stream that redirects `on`, as under `compression`, does not give all back. */
  readonly #subscribed = new Set<Subscription>();
  #unpatch = noop;
  #attached = false;
  #leaving = false;
  #failure: { readonly error: unknown } | undefined;
  #hiddenError: 'awaited' | 'none' | undefined;
  #failedFirst = false;
  #failedByHand = false;
  #owesClose = false;
  #sawDone = false;
  #sawClose = false;

  /** `onEvent` is called at the same events as {@link changed} is notified, from `attach` on. */
  constructor(
    stream: NodeStream,
    doneEvent: 'end' | 'finish',
    onEvent: () => void,
    extras: readonly Subscription[],
  ) {
    this.#stream = stream;
    this.#onEvent = onEvent;
    const noting = (event: string, note: (error?: unknown) => void): Subscription => ({
      target: stream,
      event,
      listener: (error) => {
        note(error);
        this.#announce();
      },
    });
    this.#subscriptions = [
      ...extras,
      // First, as minipass repeats its past events to a new listener.
      noting('error', (error) => this.#noteError(error)),
      noting(doneEvent, () => (this.#sawDone ||= !this.#failure && !fakesItsEnd(stream))),
      { target: stream, event: 'close', listener: () => void this.#noteClose() },
    ];
  }

  /** Whether `doneEvent` came while attached. */
  get sawDone(): boolean {
    return this.#sawDone;
  }

  /** Whether its error came ahead of its `'end'`, which some streams still emit. */
  get failedFirst(): boolean {
    return this.#failedFirst;
  }

  /** Whether `'close'` came while attached. */
  get sawClose(): boolean {
    return this.#sawClose;
  }

  /** Whether the stream will move no more bytes, and has had the time to say why. */
  get dead(): boolean {
    if (this.#sawClose) return true;
    return isDestroyed(this.#stream) && (this.#hiddenError === 'none' || !this.#mayHideError());
  }

  /** The stream's own error, if it has one. */
  get failure(): { readonly error: unknown } | undefined {
    if (this.#failure) return this.#failure;
    const error = errorOf(this.#stream);
    return error ? { error } : undefined;
  }

  /** Whether `event` is heard even while detached. */
  hears(event: string): boolean {
    return [...this.#subscribed].some((subscription) => subscription.event === event);
  }

  get attached(): boolean {
    return this.#attached;
  }

  attach(): void {
    this.#leaving = false;
    if (this.#sawClose) return;
    if (!this.#attached) this.#addListeners();
    if (this.#stream.destroyed) this.#awaitHiddenError();
  }

  /** A dying stream emits its error some time later. The listeners then stay until it has. */
  detach(): void {
    const stream = this.#stream;
    if (!this.#attached || this.#leaving) return;
    const dying = isDestroyed(stream) || errorOf(stream);
    if (this.#failure || !dying) return this.#removeListeners();
    this.#leaving = true;
    // Its last events have been emitted, or are queued ahead of this.
    const closed = stream.closed ?? (!isClosing(stream) && !hidesItsError(stream));
    if (closed) nextTick(() => this.#finishLeaving());
    else this.#awaitHiddenError();
  }

  /** Destroys the stream, and gives it a moment to close its descriptor. */
  async destroy(error?: unknown): Promise<void> {
    this.attach();
    // A further error, as for what is still piped into it, would crash the process.
    if (this.#failedByHand || mayFailAgain(this.#stream)) this.#stream.on('error', noop);
    this.#owesClose ||= !isDestroyed(this.#stream) && emitsClose(this.#stream);
    this.#stream.destroy?.(error);
    await this.leave();
  }

  /** Detaches, and gives a dying stream a moment to close its descriptor. */
  async leave(): Promise<void> {
    this.detach();
    if (this.#attached) await awaitTeardown(this.#untilDetached());
  }

  /** Waits, however long, while the stream shows that it is cleaning up. */
  async whenClosed(options?: WaitOptions): Promise<void> {
    // With `emitClose: false` there is no event.
    const stopPolling = poll(() => this.changed.notify());
    try {
      while (this.#isCleaningUp()) await this.changed.wait(options);
    } finally {
      stopPolling();
    }
  }

  async #noteClose(): Promise<void> {
    if (fakesItsEnd(this.#stream) && !this.#failure) await nextTask();
    this.#sawClose = true;
    this.#announce();
  }

  #noteError(error: unknown): void {
    if (this.#failure) return;
    this.#failure = { error };
    this.#failedByHand = errorOf(this.#stream) === undefined;
    this.#failedFirst = diesSilently(this.#stream) ? !this.#sawDone : !hasEnded(this.#stream);
  }

  #isCleaningUp(): boolean {
    if (this.#sawClose) return false;
    return isClosing(this.#stream) || (this.#owesClose && this.#attached);
  }

  #mayHideError(): boolean {
    return !this.#failure && hidesItsError(this.#stream);
  }

  #awaitHiddenError(): void {
    if (this.#hiddenError || !this.#mayHideError()) return;
    this.#hiddenError = 'awaited';
    const told = async (): Promise<void> => {
      while (!this.dead) await this.changed.wait();
    };
    void awaitTeardown(told()).then(() => {
      this.#hiddenError = 'none';
      this.#announce();
    });
  }

  #announce(): void {
    if (this.#sawClose || (this.#leaving && this.#failure)) this.#removeListeners();
    this.changed.notify();
    this.#onEvent();
  }

  async #untilDetached(): Promise<void> {
    while (this.#attached) await this.changed.wait();
  }

  #finishLeaving(): void {
    if (this.#leaving) this.#removeListeners();
    this.changed.notify();
  }

  #addListeners(): void {
    this.#attached = true;
    for (const subscription of this.#subscriptions) {
      if (this.#subscribed.has(subscription)) continue;
      this.#subscribed.add(subscription);
      const { target, event, listener } = subscription;
      // Ahead of a listener that destroys it at its end, after which that end would look fake.
      if (isReadableStream2(target) && target.prependListener)
        target.prependListener(event, listener);
      else target.on(event, listener);
    }
    if (!diesSilently(this.#stream)) return;
    const stream = this.#stream as Required<Pick<NodeStream, 'destroy'>>;
    this.#unpatch = patchMethod(stream, 'destroy', (destroy) => (error) => {
      const result = destroy.call(stream, error);
      this.#announce();
      return result;
    });
  }

  #removeListeners(): void {
    this.#attached = this.#leaving = false;
    this.#unpatch();
    this.#unpatch = noop;
    for (const subscription of this.#subscribed) {
      const { target, event, listener } = subscription;
      const before = target.listenerCount?.(event);
      target.removeListener(event, listener);
      const redirected = event === 'drain' && before === target.listenerCount?.(event);
      if (!redirected || before === undefined) this.#subscribed.delete(subscription);
    }
  }
}
