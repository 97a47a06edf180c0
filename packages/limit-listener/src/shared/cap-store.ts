// A _store_ keeps what the processes of one limit share: Redis, or the primary of a cluster.
import type { Stored, Timestamped } from '@x/core/internal/store';

/** All that a process holds and would like, and never a difference. So a report is safe to repeat. */
export interface Demand {
  readonly held: number;
  /** Permits to queue for. */
  readonly wanted: number;
  /** Permits to take only if they are free. */
  readonly tries: number;
  /** Set in the last report, which holds and wants nothing. */
  readonly isLeaving?: boolean;
}

/** Counts over all processes, this one included. */
interface Totals {
  readonly processes: number;
  readonly active: number;
  readonly waiting: number;
}

/** The store's last answer. */
export interface Snapshot extends Totals {
  readonly ownActive: number;
  readonly ownWaiting: number;
}

/** The cap in force, with its times in milliseconds, and the further permits that may be handed out. */
export interface Grant extends Stored<number> {
  readonly granted: number;
  readonly totals: Totals;
}

/** One limiter's use of a store. */
export interface CapStore {
  /** Milliseconds after which the permits of a process that makes no report go to others. */
  readonly leaseTime: number;
  /** Whether there is an outage. */
  readonly down: boolean;
  /** Offers `max`, which is kept if it is the latest. One report at a time. */
  report(demand: Demand, max: Timestamped<number>, last: Snapshot): Promise<Grant>;
  /** For a store that keeps the order of all callers: one waits until `acquired` settles. */
  noteWaiter?(acquired: Promise<unknown>): void;
  /** For a store whose news need a connection: told after each answer whether news are awaited. */
  listenWhile?(isInLine: boolean): void;
  stopListening?(): void;
  /** This process's own cap after a report of `held` permits has failed. */
  fallbackMax(max: number, last: Snapshot, held: number): number;
  close(): void;
}

/** `onNews` says that a report is worth making, and `onUnusable` that none will ever be answered. */
export type OpenCapStore = (listener: {
  readonly onNews: () => void;
  readonly onUnusable: (reason: unknown) => void;
}) => CapStore;
