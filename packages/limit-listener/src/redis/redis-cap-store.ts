import { checkInteger, checkLimit } from '@x/core/internal';
import { type RedisClient, RedisLink, type RedisOptions } from '@x/core/internal/redis';
import type { Timestamped } from '@x/core/internal/store';
import type { CapStore, Demand, Grant, Snapshot } from '../shared/cap-store.ts';
import { PermitSubscription } from './permit-subscription.ts';
import { FORMAT, KEY_NAMES, reportScript } from './report-script.ts';

/** The longest `leaseTime`: far less than the day after which unused keys expire. */
const LONGEST_LEASE = 3_600_000;

interface Options extends RedisOptions {
  readonly leaseTime?: number | undefined;
  readonly fallbackMax?: number | undefined;
}

type Reply = [number, number, number, number, number, number, number];

/** Keeps a cap and its permits in Redis. A process's record expires unless a report renews it in time. */
export class RedisCapStore implements CapStore {
  readonly leaseTime: number;
  readonly #link: RedisLink;
  readonly #subscription: PermitSubscription;
  readonly #fallbackMax: number | undefined;
  readonly #id = crypto.randomUUID();
  #sequence = 0;
  /** Where this process is told that permits are on offer. */
  #channel = '';

  constructor(client: RedisClient, options: Options, onNews: () => void) {
    const { leaseTime = 10_000, fallbackMax } = options;
    this.leaseTime = checkInteger('leaseTime', leaseTime, 100, LONGEST_LEASE);
    if (fallbackMax !== undefined) this.#fallbackMax = checkLimit('fallbackMax', fallbackMax);
    this.#link = new RedisLink(client, FORMAT, options);
    this.#subscription = new PermitSubscription(client, onNews);
  }

  get down(): boolean {
    return this.#link.down;
  }

  async report(demand: Demand, max: Timestamped<number>, last: Snapshot): Promise<Grant> {
    const reply = await this.#link.run(reportScript, KEY_NAMES, [
      this.#id,
      max.value,
      max.setAt,
      ++this.#sequence,
      demand.isLeaving ? 0 : this.leaseTime,
      demand.held,
      demand.wanted,
      demand.tries,
      last.processes,
      last.active,
      last.ownActive,
    ]);
    const [granted, value, setAt, time, processes, active, waiting] = reply.map(Number) as Reply;
    this.#channel = reply[7]!;
    return { granted, value, setAt, time, totals: { processes, active, waiting } };
  }

  listenWhile(isInLine: boolean): void {
    if (isInLine) this.#subscription.listen(this.#channel);
    else this.#subscription.closeIfUnused();
  }

  stopListening(): void {
    this.#subscription.close();
  }

  fallbackMax(max: number, last: Snapshot, held: number): number {
    if (this.#link.outagePolicy === 'hold') return 0;
    if (this.#fallbackMax !== undefined) return Math.min(this.#fallbackMax, max);
    const processes = Math.max(last.processes, 1);
    const equalPart = Math.ceil(max / processes);
    if (!this.#link.mayBeSlow) return equalPart;
    // Redis may still be serving the others, so what they hold stays theirs.
    const partOfFree = Math.floor(Math.max(max - last.active, 0) / processes);
    return Math.min(equalPart, Math.min(held, last.ownActive) + partOfFree);
  }

  close(): void {
    this.#link.close();
  }
}
