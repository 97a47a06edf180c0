import { SharedThrottle, type SharedThrottleOptions } from '../shared/shared-throttle.ts';
import { ClusterRateStore, rateStore } from './cluster-rate-store.ts';

/** Options of a {@link ClusterThrottle}. */
export interface ClusterThrottleOptions extends SharedThrottleOptions {
  /** Names the limit: all workers that use this key share it. */
  key: string;
}

/**
 * Has the primary of `node:cluster` keep the state of every {@link ClusterThrottle} in its workers.
 * Call it before `cluster.fork()`. It keeps no process alive, and does nothing in a worker.
 */
export function serveThrottles(): void {
  rateStore().serve();
}

/**
 * A `Throttle` whose limit is shared by all processes of a `node:cluster` that use the same key.
 * Outside a cluster it is a limit of this process. Only rate and burst are shared: pausing, closing
 * and the counters concern this process alone. Close it when it is no longer needed.
 *
 * @example
 * ```ts no-run
 * import { ClusterThrottle, serveThrottles } from '@x/throttle/cluster';
 * import { throttleServer } from '@x/throttle/node';
 * import cluster from 'node:cluster';
 * import { createServer } from 'node:http';
 *
 * if (cluster.isPrimary) {
 *   serveThrottles();
 *   for (let count = 0; count < 4; count++) cluster.fork();
 * } else {
 *   const write = new ClusterThrottle({ key: 'downloads', bytesPerSecond: 10e6 });
 *   throttleServer(createServer().listen(8080), { write });
 * }
 * ```
 */
export class ClusterThrottle extends SharedThrottle {
  constructor(options: ClusterThrottleOptions) {
    super('ClusterThrottle', options, (listener) => new ClusterRateStore(options.key, listener));
  }
}
