import { bindContext, Fifo, nextMicrotask } from '@x/core/internal';
import { Flow } from '../schedule/flow.ts';
import type { Share } from '../schedule/share.ts';

/** Where a {@link Valve}'s bytes go. */
export interface Outlet {
  /** Takes a piece, a part from each chunk that it spans. After false, the next waits for `resume`. */
  send(parts: Buffer[], size: number): boolean;
  /** All that was put in has been sent, and the outlet has room. */
  drained(): void;
  /** Is told, with 1 and then -1, when the throttle starts and stops holding bytes back. */
  hold?(change: number): void;
  /** The throttle was closed. */
  fail(error: Error): void;
}

/**
 * Passes chunks on to a Node stream in pieces, as tokens come and as the stream has room.
 * It does so in the async context of the `put` that found it empty, whoever wakes it.
 */
export class Valve {
  /** How many bytes it holds. */
  size = 0;
  readonly #outlet: Outlet;
  readonly #queued = new Fifo<Buffer>();
  /** `undefined` without a limit. */
  #flow: Flow | undefined;
  /** What is left of the chunk that is being sent. */
  #rest: Buffer | undefined;
  #state: 'empty' | 'sending' | 'held' | 'full' | 'closed' = 'empty';
  #resumed = false;
  #runInContext: (() => void) | undefined;

  readonly #onReady = (): void => {
    if (this.#state !== 'held' || this.#flow?.isWaiting) return;
    this.#outlet.hold?.(-1);
    this.#runInContext!();
  };

  constructor(share: Share | undefined, outlet: Outlet) {
    this.#flow = share && new Flow(share);
    this.#outlet = outlet;
  }

  /** Whether it holds no bytes. */
  get empty(): boolean {
    return this.size === 0;
  }

  /** Whether it has yet to say `drained`. */
  get busy(): boolean {
    return this.#state !== 'empty' && this.#state !== 'closed';
  }

  /** The most that its limits allow: 0 while one is paused or closed. */
  get bytesPerSecond(): number {
    return this.#flow?.bytesPerSecond ?? Infinity;
  }

  /** Whether bytes wait for tokens, and not for the outlet. */
  get held(): boolean {
    return this.#state === 'held';
  }

  /** The fast path: whether the caller may itself pass on `count` bytes, all of them and at once. */
  admits(count: number): boolean {
    if (this.#state !== 'empty') return false;
    return count === 0 || (this.#flow?.takeWhole(count) ?? true);
  }

  put(chunks: readonly Buffer[]): void {
    if (this.#state === 'closed') return;
    for (const chunk of chunks) {
      if (chunk.length > 0) this.#queued.push(chunk);
      this.size += chunk.length;
    }
    if (this.#state !== 'empty') return;
    this.#runInContext = bindContext(() => this.#run());
    this.#run();
  }

  /** The outlet has room again. */
  resume(): void {
    if (this.#state === 'full') this.#runInContext!();
    else this.#resumed = true;
  }

  /** Puts it under another limit, or under none. */
  setShare(share: Share | undefined): void {
    this.#flow?.cancel();
    this.#flow = share && new Flow(share);
    if (this.held) nextMicrotask(this.#onReady);
  }

  /** Gives up all that it holds, which counts as passed and takes no tokens. Then `resume` or `close`. */
  waive(): Buffer {
    this.#flow?.waive(this.size);
    return Buffer.concat(this.#cut(this.size));
  }

  /** Drops what it holds. */
  close(): void {
    if (this.#state === 'held') this.#outlet.hold?.(-1);
    this.#state = 'closed';
    this.#flow?.cancel();
    this.#rest = this.#runInContext = undefined;
    this.size = 0;
    while (this.#queued.shift());
  }

  #run(): void {
    this.#state = 'sending';
    while (this.size > 0) {
      const count = this.#takeOrWait(this.size);
      if (count === undefined) return;
      this.#resumed = false;
      const hasRoom = this.#outlet.send(this.#cut(count), count);
      if (this.#state !== 'sending') return;
      if (!hasRoom && !this.#resumed) return void (this.#state = 'full');
    }
    this.#state = 'empty';
    this.#runInContext = undefined;
    this.#outlet.drained();
  }

  #cut(count: number): Buffer[] {
    const parts: Buffer[] = [];
    this.size -= count;
    for (let left = count; left > 0; left -= parts.at(-1)!.length) {
      const chunk = this.#rest ?? this.#queued.shift()!;
      const isWhole = chunk.length <= left;
      this.#rest = isWhole ? undefined : chunk.subarray(left);
      parts.push(isWhole ? chunk : chunk.subarray(0, left));
    }
    return parts;
  }

  #takeOrWait(wanted: number): number | undefined {
    const flow = this.#flow;
    if (!flow) return wanted;
    try {
      const count = flow.take(wanted);
      if (count > 0) return count;
    } catch (error) {
      this.close();
      return void this.#outlet.fail(error as Error);
    }
    this.#state = 'held';
    this.#outlet.hold?.(1);
    return void flow.wait(wanted, this.#onReady);
  }
}
