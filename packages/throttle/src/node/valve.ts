import { bindContext, Fifo, type FifoEntry } from '@x/core/internal';
import type { Account, Waiter } from './account.ts';

/** Where a {@link Valve}'s bytes go. */
export interface Outlet {
  /** Takes a piece, a part from each chunk that it spans. After false, the next waits for `resume`. */
  send(parts: Buffer[], size: number): boolean;
  /** All that was put in has been sent, and the outlet has room. */
  drained(): void;
}

/**
 * Passes chunks on to a Node stream in pieces, as tokens come and as the stream has room.
 * It does so in the async context of the `put` that found it empty, whoever wakes it.
 */
export class Valve implements Waiter {
  /** How many bytes it holds. */
  size = 0;
  place: FifoEntry<Waiter> | undefined;
  readonly #account: Account;
  readonly #outlet: Outlet;
  readonly #queued = new Fifo<Buffer>();
  /** What is left of the chunk that is being sent. */
  #rest: Buffer | undefined;
  #state: 'empty' | 'sending' | 'held' | 'full' = 'empty';
  #resumed = false;
  #isOpened = false;
  #runInContext: (() => void) | undefined;

  constructor(account: Account, outlet: Outlet) {
    this.#account = account;
    this.#outlet = outlet;
  }

  /** Whether it has yet to say `drained`. */
  get busy(): boolean {
    return this.#state !== 'empty';
  }

  put(chunks: readonly Buffer[]): void {
    for (const chunk of chunks) {
      if (chunk.length > 0) this.#queued.push(chunk);
      this.#resize(chunk.length);
    }
    if (this.#state !== 'empty') return;
    this.#runInContext = bindContext(() => this.#run());
    this.#run();
  }

  retry(): void {
    if (this.#state === 'held') this.#runInContext!();
  }

  /** The outlet has room again. */
  resume(): void {
    if (this.#state === 'full') this.#runInContext!();
    else this.#resumed = true;
  }

  /** From now on it waits only for the outlet, and overdraws its account. */
  open(): void {
    this.#isOpened = true;
    this.#account.withdraw(this);
    this.retry();
  }

  /** Gives up all that it holds, unpaid for, and does not say `drained`. */
  takeAll(): Buffer[] {
    const parts = this.#cut(this.size);
    this.#state = 'empty';
    this.#isOpened = false;
    this.#runInContext = undefined;
    this.#account.withdraw(this);
    return parts;
  }

  #run(): void {
    this.#state = 'sending';
    while (this.size > 0) {
      if (this.#isOpened) this.#account.overdraw(this.size);
      const count = this.#isOpened ? this.size : this.#account.request(this.size, this);
      // Here and below: the stream may have been destroyed meanwhile.
      if (this.#state !== 'sending') return this.#account.withdraw(this);
      if (count === 0) return void (this.#state = 'held');
      this.#resumed = false;
      const hasRoom = this.#outlet.send(this.#cut(count), count);
      if (this.#state !== 'sending') return;
      if (!hasRoom && !this.#resumed) return void (this.#state = 'full');
    }
    this.#state = 'empty';
    this.#runInContext = undefined;
    this.#outlet.drained();
  }

  #resize(change: number): void {
    this.size += change;
    this.#account.queued += change;
  }

  #cut(count: number): Buffer[] {
    const parts: Buffer[] = [];
    this.#resize(-count);
    for (let left = count; left > 0; left -= parts.at(-1)!.length) {
      const chunk = this.#rest ?? this.#queued.shift()!;
      const isWhole = chunk.length <= left;
      this.#rest = isWhole ? undefined : chunk.subarray(left);
      parts.push(isWhole ? chunk : chunk.subarray(0, left));
    }
    return parts;
  }
}
