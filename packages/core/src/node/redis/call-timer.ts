import { Alarm } from '../../cancel/alarm.ts';
import { TimeoutError } from '../../errors.ts';
import { WrapperCache } from '../../support/wrapper-cache.ts';
import { isNodeRedisCluster } from './node-redis-cluster.ts';

/** A call that stays unanswered for this many timeouts is taken to be lost. */
const LOST_AFTER_TIMEOUTS = 10;

const timers = /* @__PURE__ */ new WrapperCache<CallTimer>();

const unanswered = (timeout: number): TimeoutError =>
  new TimeoutError(`Redis did not answer within ${timeout} ms`, { timeout });

/**
 * Times out the calls to one server. While one is overdue, those that would wait behind it fail at
 * once, as clients queue calls without bound while they reconnect.
 */
export class CallTimer {
  #overdue: { readonly timeout: number; lostAt: number } | undefined;

  /** All limits on a client share one, except in a cluster, where their keys' servers differ. */
  static of(client: object): CallTimer {
    const isCluster = isNodeRedisCluster(client) || (client as { isCluster?: boolean }).isCluster;
    return isCluster ? new CallTimer() : timers.get(client, () => new CallTimer());
  }

  run<Reply>(send: () => Promise<Reply>, timeout: number): Promise<Reply> {
    const overdue = this.#overdue;
    if (overdue && overdue.timeout >= timeout) {
      if (performance.now() < overdue.lostAt) return Promise.reject(unanswered(timeout));
      // This call alone tries again.
      overdue.lostAt = performance.now() + timeout * LOST_AFTER_TIMEOUTS;
    }
    return new Promise((resolve, reject) => {
      const call = send();
      const expire = (): void => {
        this.#overdue = { timeout, lostAt: performance.now() + timeout * LOST_AFTER_TIMEOUTS };
        reject(unanswered(timeout));
      };
      // A blocked event loop may have kept the call from being sent, which is not Redis's fault.
      const alarm = new Alarm(expire, { afterIo: true, keepAlive: false, catchUp: timeout });
      alarm.setAt(performance.now() + timeout);
      const settled = (): void => {
        alarm.clear();
        this.#overdue = undefined;
      };
      call.then(settled, settled);
      call.then(resolve, reject);
    });
  }
}
