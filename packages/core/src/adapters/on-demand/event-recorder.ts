import type { NodeStream } from '../node-streams/stream-state.ts';

/** The direction of a stream that is to be used. */
export type Side = 'readable' | 'writable';

const recorders: Record<Side, WeakMap<object, EventRecorder>> = {
  readable: /* @__PURE__ */ new WeakMap(),
  writable: /* @__PURE__ */ new WeakMap(),
};

/** Keeps a Node stream from flowing, and records its events, until its adapter has been loaded. */
export class EventRecorder {
  readonly #stream: NodeStream;
  readonly #side: Side;
  /** The stream's `readable` or `writable` property when recording began. */
  readonly #wasOpen: boolean | undefined;
  readonly #listeners: (readonly [event: string, listener: (argument: unknown) => void])[];
  readonly #recorded: [event: string, argument: unknown][] = [];
  /** How many calls of `start` have had no `finish` yet. */
  #users = 0;

  /** Records, if `value` is a Node stream. Calls for the same stream share one recorder. */
  static start(value: unknown, side: Side): EventRecorder | undefined {
    const stream = value as NodeStream | null | undefined;
    if (!stream?.listeners || !(stream.pipe ?? stream.write)) return undefined;
    const recorder = recorders[side].get(stream) ?? new EventRecorder(stream, side);
    recorders[side].set(stream, recorder);
    recorder.#users++;
    return recorder;
  }

  private constructor(stream: NodeStream, side: Side) {
    this.#stream = stream;
    this.#side = side;
    this.#wasOpen = stream[side];
    const events = ['error', 'close', side === 'readable' ? 'end' : 'finish'];
    // A 'readable' listener stops one of Node's streams. An old-style one may emit though paused.
    if (side === 'readable' && stream.readableFlowing !== undefined) events.push('readable');
    else if (side === 'readable') stream.pause?.();
    if (side === 'readable' && !stream.read) events.push('data');
    this.#listeners = events.map((event) => [
      event,
      (argument) => void this.#recorded.push([event, argument]),
    ]);
    this.#listen();
  }

  /** Calls `adapt`, and replays the recorded events to the listeners that it adds. */
  finish<T>(adapt: () => T): T {
    const stream = this.#stream;
    const side = this.#side;
    if (recorders[side].get(stream) !== this) return adapt();
    for (const [event, listener] of this.#listeners) stream.removeListener(event, listener);
    const earlier = this.#listeners.flatMap(([event]) => stream.listeners!(event));
    const added = (event: string): Function[] =>
      stream.listeners!(event).filter((listener) => !earlier.includes(listener));
    // An old-style stream clears this property however it ends, which the adapter would take for
    // a clean end. It is to learn the truth from the events.
    const wasCleared = this.#wasOpen && !stream[side] && Object.hasOwn(stream, side);
    if (wasCleared) Reflect.set(stream, side, true);
    try {
      return adapt();
    } finally {
      if (wasCleared) Reflect.set(stream, side, false);
      // If `adapt` added no listener and another load is pending, keep recording for that load.
      if (--this.#users > 0 && added('error').length === 0) this.#listen();
      else {
        recorders[side].delete(stream);
        for (const [event, argument] of this.#recorded) {
          for (const listener of added(event)) listener.call(stream, argument);
        }
      }
    }
  }

  #listen(): void {
    for (const [event, listener] of this.#listeners) this.#stream.on(event, listener);
  }
}
