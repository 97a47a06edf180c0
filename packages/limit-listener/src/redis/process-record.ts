import { type RedisLink, SharedSetting } from '@x/core/internal/redis';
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

/**
 * This process's record in Redis, and what it last heard of the other processes and of the cap. The
 * record has a lease: it expires, and its permits go to others, unless a report renews it in time.
 */
export class ProcessRecord {
  readonly #link: RedisLink;
  readonly #leaseTime: number;
  readonly #id = crypto.randomUUID();
  readonly #max: SharedSetting<number>;
  #sequence = 0;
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
    this.#max = new SharedSetting(max, { ticksPerMillisecond: 1, equals: Object.is });
  }

  get max(): number {
    return this.#max.value;
  }

  /** Goes out with each report until one gets through. */
  setMax(max: number): void {
    this.#max.set(max);
  }

  /** Renews the lease. Gives the number of further permits that this process may hand out. */
  async report(demand: Demand): Promise<number> {
    const sentAt = performance.now();
    const { granted, totals } = await this.#run(demand, this.#leaseTime);
    const ownActive = demand.held + granted;
    const ownWaiting = Math.max(demand.wanted - granted, 0);
    this.last = { ...totals, ownActive, ownWaiting };
    // If the process was suspended for longer than the lease, those permits are another's by now.
    return performance.now() - sentAt < this.#leaseTime ? granted : 0;
  }

  /** Removes the entry. */
  async leave(): Promise<void> {
    await this.#run({ held: 0, wanted: 0, tries: 0 }, 0);
  }

  #run({ held, wanted, tries }: Demand, leaseTime: number) {
    const { processes, active, ownActive } = this.last;
    const state = [leaseTime, held, wanted, tries, processes, active, ownActive];
    return this.#max.exchange(async ({ value, setAt }) => {
      const args = [this.#id, value, setAt, ++this.#sequence, ...state];
      return parseReply(await this.#link.run(reportScript, KEY_NAMES, args));
    });
  }
}

function parseReply(reply: string[]) {
  const [granted, value, setAt, time, processes, active, waiting] = reply.map(Number) as Numbers;
  return {
    granted,
    value,
    setAt,
    time,
    totals: { processes, active, waiting, channel: reply[7]! },
  };
}

type Numbers = [number, number, number, number, number, number, number];
