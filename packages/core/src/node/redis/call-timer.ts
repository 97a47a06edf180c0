import { Alarm } from '../../cancel/alarm.ts';
import { TimeoutError } from '../../errors.ts';
import { WrapperCache } from '../../support/wrapper-cache.ts';
import { RoundTrips } from '../store/round-trips.ts';
import { isNodeRedisCluster } from './node-redis-cluster.ts';

/** A call that stays unanswered for this many timeouts is taken to be lost. */
const LOST_AFTER_TIMEOUTS = 10;
/** The longest recent round trip is added to a call's timeout, up to this many timeouts. */
export const MOST_EXTRA_TIMEOUTS = 2;

const timers = /* @__PURE__ */ new WrapperCache<CallTimer>();

const unanswered = (timeout: number): TimeoutError =>
  new TimeoutError(`Redis did not answer within ${timeout} ms`, { timeout });

/**
 * Times out the calls to one server. While one is overdue, those that would wait behind it fail at
 * once, as clients queue calls without bound while they reconnect.
 */
export class CallTimer {
  #overdue: { readonly timeout: number; lostAt: number } | undefined;
  readonly roundTrips: RoundTrips;

  private constructor(roundTrips: RoundTrips) {
    this.roundTrips = roundTrips;
  }

  /** All limits on a client share one. In a cluster their servers differ, so they share only its round trips. */
  static of(client: object): CallTimer {
    const shared = timers.get(client, () => new CallTimer(new RoundTrips()));
    const isCluster = isNodeRedisCluster(client) || (client as { isCluster?: boolean }).isCluster;
    return isCluster ? new CallTimer(shared.roundTrips) : shared;
  }

  /** A Redis that is merely far must not pass for one that is gone, so `timeout` is on top of the round trip. */
  run<Reply>(send: () => Promise<Reply>, timeout: number): Promise<Reply> {
    const overdue = this.#overdue;
    if (overdue && overdue.timeout >= timeout) {
      if (performance.now() < overdue.lostAt) return Promise.reject(unanswered(timeout));
      // This call alone tries again.
      overdue.lostAt = performance.now() + timeout * LOST_AFTER_TIMEOUTS;
    }
    return new Promise((resolve, reject) => {
      const calledAt = performance.now();
      const call = send();
      const expire = (): void => {
        this.#overdue = { timeout, lostAt: performance.now() + timeout * LOST_AFTER_TIMEOUTS };
        reject(unanswered(timeout));
      };
      // A blocked event loop may have kept the call from being sent, which is not Redis's fault.
      const alarm = new Alarm(expire, { afterIo: true, keepAlive: false, catchUp: timeout });
      const extra = Math.min(this.roundTrips.longest, timeout * MOST_EXTRA_TIMEOUTS);
      alarm.setAt(performance.now() + timeout + extra);
      const settled = (): void => {
        alarm.clear();
        this.#overdue = undefined;
      };
      const answered = (): void => {
        // Also an answer that came too late, so that the next is waited for.
        this.roundTrips.add(calledAt);
        settled();
      };
      call.then(answered, settled);
      call.then(resolve, reject);
    });
  }
}
