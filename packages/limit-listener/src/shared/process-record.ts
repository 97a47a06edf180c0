import { SharedSetting } from '@x/core/internal/store';
import type { CapStore, Demand, Grant, Snapshot } from './cap-store.ts';

/** This process's record in the store, and what it last heard of the other processes and of the cap. */
export class ProcessRecord {
  readonly #store: CapStore;
  readonly #max: SharedSetting<number>;
  last: Snapshot = { processes: 0, active: 0, waiting: 0, ownActive: 0, ownWaiting: 0 };

  constructor(store: CapStore, max: number) {
    this.#store = store;
    this.#max = new SharedSetting(max, { ticksPerMillisecond: 1, equals: Object.is });
  }

  get max(): number {
    return this.#max.value;
  }

  /** Goes out with each report until one gets through. */
  setMax(max: number): void {
    this.#max.set(max);
  }

  /** Gives the number of further permits that this process may hand out. */
  async report(demand: Demand): Promise<number> {
    const sentAt = performance.now();
    const { granted, totals } = await this.#send(demand);
    const ownActive = demand.held + granted;
    const ownWaiting = Math.max(demand.wanted - granted, 0);
    this.last = { ...totals, ownActive, ownWaiting };
    // If the process was suspended for longer than the lease, those permits are another's by now.
    return performance.now() - sentAt < this.#store.leaseTime ? granted : 0;
  }

  /** Removes the record. */
  async leave(): Promise<void> {
    await this.#send({ held: 0, wanted: 0, tries: 0, isLeaving: true });
  }

  #send(demand: Demand): Promise<Grant> {
    return this.#max.exchange((max) => this.#store.report(demand, max, this.last));
  }
}
