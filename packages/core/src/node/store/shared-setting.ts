/** A value, and when it was set on the store's clock. A constructor's value has 0. */
export interface Timestamped<T> {
  readonly value: T;
  readonly setAt: number;
}

/** What the store holds after a call, and the time on its clock. */
export interface Stored<T> extends Timestamped<T> {
  readonly time: number;
}

/** A change that the store is not known to have seen. */
interface Change {
  /** On this process's clock. */
  readonly madeAt: number;
  /** False if it was made before any reply had given the time on the store's clock. */
  hasTimestamp: boolean;
  /** A call has failed since. So other processes may have made later changes, which must win. */
  isLate: boolean;
}

/**
 * A value that any process may set, such as a cap. The store keeps the one with the latest
 * timestamp. The timestamp is made here and not there, so a call that runs late or twice undoes no
 * later change.
 */
export class SharedSetting<T> {
  readonly #ticksPerMillisecond: number;
  readonly #equals: (a: T, b: T) => boolean;
  /** What this process sends: its constructor's value, until it makes or hears of a change. */
  #own: Timestamped<T>;
  #value: T;
  #change: Change | undefined;
  /** The store's clock minus ours, correct to within the quickest round trip. */
  #clockOffset: number | undefined;

  constructor(value: T, options: { ticksPerMillisecond: number; equals: (a: T, b: T) => boolean }) {
    this.#ticksPerMillisecond = options.ticksPerMillisecond;
    this.#equals = options.equals;
    this.#own = { value, setAt: 0 };
    this.#value = value;
  }

  /** As last set here, or heard from the store. */
  get value(): T {
    return this.#value;
  }

  /** Whether `value` is the constructor's only because nothing else was set or heard yet. */
  get isInitial(): boolean {
    return this.#clockOffset === undefined && !this.#change;
  }

  /** Whether the store has yet to see a `set`. */
  get isUnsent(): boolean {
    return this.#change !== undefined;
  }

  /** Goes out with each exchange until one gets through. */
  set(value: T): void {
    const madeAt = performance.now();
    this.#value = value;
    this.#change = { madeAt, hasTimestamp: this.#clockOffset !== undefined, isLate: false };
    this.#setTimestamp(this.#onStoreClock(madeAt));
  }

  /**
   * Sends this process's value through `call`, and adopts the one that the store keeps. One exchange at
   * a time. If a change needs a better timestamp, it calls once more and gives that reply.
   */
  async exchange<Reply extends Stored<T>>(
    call: (own: Timestamped<T>) => Promise<Reply>,
  ): Promise<Reply> {
    const offered = this.#value;
    let change = this.#change;
    let reply = await this.#send(call);
    // Our timestamp is an estimate, and must not lose to a change that was over before ours began.
    const lostUnfairly = change && !change.isLate && !this.#equals(reply.value, offered);
    if (this.#change && (lostUnfairly || !this.#change.hasTimestamp)) {
      change = this.#change;
      change.hasTimestamp = true;
      const { time, setAt } = reply;
      this.#setTimestamp(
        change.isLate ? this.#onStoreClock(change.madeAt) : Math.max(time, setAt + 1),
      );
      reply = await this.#send(call);
    }
    // If it was set again meanwhile, the next exchange sends that.
    if (this.#change === change) {
      this.#change = undefined;
      this.#value = reply.value;
      if (reply.setAt > 0) this.#own = { value: reply.value, setAt: reply.setAt };
    }
    return reply;
  }

  async #send<Reply extends Stored<T>>(
    call: (own: Timestamped<T>) => Promise<Reply>,
  ): Promise<Reply> {
    try {
      const sentAt = performance.now();
      const reply = await call(this.#own);
      const offsetAt = (time: number): number => reply.time - time * this.#ticksPerMillisecond;
      // The store read its clock between the send and now. The offset moves only as far as it must to
      // fit that, so that a slow reply does not spoil it.
      const atLeast = Math.max(this.#clockOffset ?? -Infinity, offsetAt(performance.now()));
      this.#clockOffset = Math.min(atLeast, offsetAt(sentAt));
      return reply;
    } catch (error) {
      if (this.#change) this.#change.isLate = true;
      throw error;
    }
  }

  /** The timestamp only ever rises, even if the store's clock has gone back. */
  #setTimestamp(time: number): void {
    this.#own = { value: this.#value, setAt: Math.max(time, this.#own.setAt + 1) };
  }

  #onStoreClock(time: number): number {
    if (this.#clockOffset === undefined) return 0;
    return Math.floor(time * this.#ticksPerMillisecond + this.#clockOffset);
  }
}
