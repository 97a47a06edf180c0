import { now } from '@x/core/internal';
import type { RedisLink } from '@x/core/internal/redis';
import { KEY_NAMES, reportScript } from './report-script.ts';

/** What a process holds, and what it would like. */
export interface Demand {
  readonly held: number;
  /** Permits to queue for. */
  readonly wanted: number;
  /** Permits to take only if they are free. */
  readonly tries: number;
}

/** Redis's last answer. The totals include this process. */
export interface Snapshot {
  readonly processes: number;
  readonly active: number;
  readonly waiting: number;
  readonly ownActive: number;
  readonly ownWaiting: number;
  /** Where this process is told that permits are on offer. */
  readonly channel: string;
}

/** This process's entry in Redis, and what it last heard of the others and of the cap. */
export class Ledger {
  readonly #link: RedisLink;
  readonly #leaseTime: number;
  readonly #id = crypto.randomUUID();
  /** The cap that this process stands for: its constructor's, until it hears of one that was set. */
  #own: { readonly max: number; readonly setAt: number | 'now' };
  #sequence = 0;
  max: number;
  last: Snapshot = {
    processes: 0,
    active: 0,
    waiting: 0,
    ownActive: 0,
    ownWaiting: 0,
    channel: '',
  };

  constructor(link: RedisLink, max: number, leaseTime: number) {
    this.#link = link;
    this.#leaseTime = leaseTime;
    this.#own = { max, setAt: 0 };
    this.max = max;
  }

  /** Goes out with each report until one gets through. */
  setMax(max: number): void {
    this.#own = { max, setAt: 'now' };
    this.max = max;
  }

  /** Renews the lease. Gives the number of further permits that this process may hand out. */
  async report(demand: Demand): Promise<number> {
    const [own, sentAt] = [this.#own, now()];
    const reply = await this.#run(demand, this.#leaseTime);
    const [granted, max, setAt, processes, active, waiting] = reply.map(Number) as Numbers;
    if (this.#own === own) {
      if (setAt > 0) this.#own = { max, setAt };
      this.max = max;
    }
    const ownActive = demand.held + granted;
    const ownWaiting = Math.max(demand.wanted - granted, 0);
    this.last = { processes, active, waiting, ownActive, ownWaiting, channel: reply[6]! };
    // If the process was stopped with the answer on its way, those permits are another's by now.
    return now() - sentAt < this.#leaseTime ? granted : 0;
  }

  /** Removes the entry. */
  async leave(): Promise<void> {
    await this.#run({ held: 0, wanted: 0, tries: 0 }, 0);
  }

  #run({ held, wanted, tries }: Demand, leaseTime: number): Promise<string[]> {
    const { max, setAt } = this.#own;
    const { processes, active, ownActive } = this.last;
    const who = [this.#id, max, setAt, ++this.#sequence, leaseTime];
    const args = [...who, held, wanted, tries, processes, active, ownActive];
    return this.#link.run(reportScript, KEY_NAMES, args);
  }
}

type Numbers = [number, number, number, number, number, number];
