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
  readonly down = false;
  readonly #link: ClusterLink;
  readonly #listener: Listener;
  /** How many callers have ever waited. Each has the next number as its ticket. */
  #tickets = 0;
  /** The tickets that were served or cancelled since the last report. */
  #ended: number[] = [];

  constructor(key: string, listener: Listener) {
    this.#link = capStore().open(key, listener.onNews);
    this.#listener = listener;
  }

  async report({ held, tries }: Demand, max: Timestamped<number>): Promise<Grant> {
    const args: Arguments = [held, tries, this.#tickets, ...this.#ended];
    this.#ended = [];
    try {
      const [setAt, setting, results] = await this.#link.call(max.setAt, [max.value], args);
      const [granted, processes, active, waiting, time] = results as Results;
      return { granted, value: setting[0]!, setAt, time, totals: { processes, active, waiting } };
    } catch (reason) {
      this.#listener.onUnusable(reason);
      throw reason;
    }
  }

  noteWaiter(acquired: Promise<unknown>): void {
    const ticket = this.#tickets++;
    const end = (): void => void this.#ended.push(ticket);
    acquired.then(end, end);
  }

  close(): void {
    this.#link.close();
  }
}
