import { type ClusterLink, ClusterStore, type Timestamped } from '@x/core/internal/store';
import type { CapStore, Demand, Grant, OpenCapStore } from '../shared/cap-store.ts';
import { type Arguments, CapLedger, type Results } from './cap-ledger.ts';

type Listener = Parameters<OpenCapStore>[0];

export const capStore = (): ReturnType<typeof ClusterStore.of> =>
  ClusterStore.of({
    protocol: 'LIMIT_V1',
    createLedger: () => new CapLedger(),
    serveFunction: 'serveLimiters',
    redisClass: 'RedisLimiter',
  });

/** Keeps a cap and its permits in the primary. */
export class ClusterCapStore implements CapStore {
  /** The primary sees a worker exit, so it need not guess from silence. */
  readonly leaseTime: number = Infinity;
  /** Once the worker has disconnected. */
  down = false;
  readonly #link: ClusterLink;
  readonly #listener: Listener;
  /** How many callers have ever waited. Each has the next number as its ticket. */
  #tickets = 0;
  /** The tickets that were served or cancelled since the last report. */
  #ended: number[] = [];
  /** The permits that the primary is sure to count for this process, whether or not it hears more. */
  #counted = 0;

  constructor(key: string, listener: Listener) {
    this.#link = capStore().open(key, listener.onNews);
    this.#listener = listener;
  }

  async report({ held, tries }: Demand, max: Timestamped<number>): Promise<Grant> {
    const args: Arguments = [held, tries, this.#tickets, ...this.#ended];
    this.#ended = [];
    if (process.connected !== false) this.#counted = Math.min(this.#counted, held);
    try {
      const [setAt, setting, results] = await this.#link.call(max.setAt, [max.value], args);
      const [granted, processes, active, waiting, time] = results as Results;
      this.#counted = held + granted;
      return { granted, value: setting[0]!, setAt, time, totals: { processes, active, waiting } };
    } catch (reason) {
      this.down = true;
      // With no permit to pass on, its callers would wait for ever.
      if (this.#counted === 0) this.#listener.onUnusable(reason);
      throw reason;
    }
  }

  noteWaiter(acquired: Promise<unknown>): void {
    const ticket = this.#tickets++;
    const end = (): void => void this.#ended.push(ticket);
    acquired.then(end, end);
  }

  /** The primary keeps a worker's permits until it exits, so its own callers can take them in turn. */
  fallbackMax(max: number): number {
    return Math.min(this.#counted, max);
  }

  close(): void {
    this.#link.close();
  }
}
