import { awaitTeardown } from '../cancel/grace.ts';
import { Condition } from '../cancel/condition.ts';

type Listener = (error?: unknown) => void;

/** What Node's streams have in common. HTTP messages and userland streams lack some of it. */
export interface NodeStream {
  readonly destroyed?: boolean;
  readonly closed?: boolean;
  readonly errored?: unknown;
  on(event: string, listener: Listener): unknown;
  removeListener(event: string, listener: Listener): unknown;
  destroy?(error?: unknown): unknown;
}

/** A further listener that comes and goes with a link's own. */
export interface ExtraListener {
  readonly target: NodeStream;
  readonly event: string;
  readonly listener: () => void;
}

/**
 * Our listeners on a Node stream. While attached, the stream's error is kept for the next call
 * instead of crashing the process.
 */
export class StreamLink {
  /** Notified at the stream's error, its close and `doneEvent`. */
  readonly changed: Condition = new Condition();
  readonly #stream: NodeStream;
  readonly #listeners: Readonly<Record<string, Listener>>;
  readonly #extra: ExtraListener | undefined;
  #attached = false;
  #leaving = false;
  #failure: { readonly error: unknown } | undefined;
  #sawDone = false;
  #sawClose = false;

  /** `onEvent` is called at the same events as {@link changed} is notified. */
  constructor(
    stream: NodeStream,
    doneEvent: 'end' | 'finish',
    onEvent: () => void,
    extra?: ExtraListener,
  ) {
    this.#stream = stream;
    this.#extra = extra;
    const noting =
      (note: Listener): Listener =>
      (error) => {
        note(error);
        if (this.#sawClose || (this.#leaving && this.#failure)) this.#removeListeners();
        this.changed.notify();
        onEvent();
      };
    this.#listeners = {
      [doneEvent]: noting(() => (this.#sawDone = true)),
      error: noting((error) => (this.#failure ??= { error })),
      close: noting(() => (this.#sawClose = true)),
    };
    this.attach();
  }

  /** Whether `doneEvent` came while attached. */
  get sawDone(): boolean {
    return this.#sawDone;
  }

  /** Whether `'close'` came while attached. */
  get sawClose(): boolean {
    return this.#sawClose;
  }

  /** Whether the stream will move no more bytes. */
  get dead(): boolean {
    return this.#sawClose || this.#stream.destroyed === true;
  }

  /** The stream's own error, if it has one. */
  get failure(): { readonly error: unknown } | undefined {
    const { errored } = this.#stream;
    return this.#failure ?? (errored ? { error: errored } : undefined);
  }

  attach(): void {
    this.#leaving = false;
    if (this.#attached || this.#sawClose) return;
    this.#attached = true;
    for (const [event, listener] of Object.entries(this.#listeners)) {
      this.#stream.on(event, listener);
    }
    this.#extra?.target.on(this.#extra.event, this.#extra.listener);
  }

  /** A dying stream emits its error some time later. The listeners then stay until it has. */
  detach(): void {
    const stream = this.#stream;
    if (!this.#attached || this.#leaving) return;
    if (this.#failure || !(stream.destroyed || stream.errored)) return this.#removeListeners();
    this.#leaving = true;
    // Its last events have been emitted, or are queued ahead of this.
    if (stream.closed)
      (globalThis.process?.nextTick ?? queueMicrotask)(() => this.#finishLeaving());
  }

  /** Destroys the stream, and gives it a moment to close its descriptor. */
  async destroy(error?: unknown): Promise<void> {
    this.attach();
    this.#stream.destroy?.(error);
    await this.leave();
  }

  /** Detaches, and gives a dying stream a moment to close its descriptor. */
  async leave(): Promise<void> {
    this.detach();
    if (this.#attached) await awaitTeardown(this.#untilDetached());
  }

  async #untilDetached(): Promise<void> {
    while (this.#attached) await this.changed.wait();
  }

  #finishLeaving(): void {
    if (this.#leaving) this.#removeListeners();
    this.changed.notify();
  }

  #removeListeners(): void {
    this.#attached = this.#leaving = false;
    for (const [event, listener] of Object.entries(this.#listeners)) {
      this.#stream.removeListener(event, listener);
    }
    this.#extra?.target.removeListener(this.#extra.event, this.#extra.listener);
  }
}
