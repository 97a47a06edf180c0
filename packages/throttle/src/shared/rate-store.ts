// A _store_ keeps what the processes of one limit share: Redis, or the primary of a cluster.
//
// It queues leases on its own clock, each for the time that its bytes take at the rate. That time is
// its _slice_. A caller is told how long to wait for its lease, so processes take turns and none asks
// twice. Slices are of equal length, but a far or busy process asks for some extra time.
import type { Stored, Timestamped } from '@x/core/internal/store';
import type { ExactRate } from '../rate.ts';

/**
 * A large burst is leased in halves. But a slice is waited for whole, so once the burst is spent it
 * makes none longer than this many milliseconds.
 */
export const LONG_SLICE = 250;
/**
 * Once the queue is longer than this many milliseconds, slices shrink in proportion. So a wait grows
 * only as the root of the number of processes. A queue of just one slice is never long, or a lone far
 * process would shrink its own next slice, and two processes would keep each other at unequal lengths.
 */
export const LONG_QUEUE = 100;
/** When the rate changes, leased bytes stay valid as far as they take no more milliseconds than this. */
export const LONGEST_CARRY = 500;

export interface LeaseRequest {
  readonly wanted: number;
  /** Milliseconds to add to the store's usual slice. */
  readonly extraTime: number;
  /** Bytes of earlier leases that will not be used. */
  readonly handedBack: number;
}

/** The rate in force, with its times in microseconds, and a lease. */
export interface LeaseReply extends Stored<ExactRate> {
  readonly leased: number;
  /** Milliseconds until those bytes may pass. */
  readonly wait: number;
  readonly processes: number;
}

/** One throttle's use of a store. */
export interface RateStore {
  /** The milliseconds that an answer usually takes. */
  readonly roundTrip: number;
  /** Whether it tells of a new rate by `onNews`. Otherwise it must be polled. */
  readonly sendsNews: boolean;
  /** What happens while calls fail. */
  readonly outagePolicy: 'fallback' | 'hold';
  /** By default an equal part of the shared rate. */
  readonly fallbackRate?: ExactRate | undefined;
  /** Offers `rate`, which is kept if it is the latest, and leases bytes. It may come after `close`. */
  call(rate: Timestamped<ExactRate>, request: LeaseRequest): Promise<LeaseReply>;
  /** In place of `close`, for a throttle whose group has forgotten its key. */
  retire(): void;
  close(): void;
}

/** `onNews` says that the rate has changed, and `onUnusable` that no call will ever be answered. */
export type OpenRateStore = (listener: {
  readonly onNews: () => void;
  readonly onUnusable: (reason: unknown) => void;
}) => RateStore;
