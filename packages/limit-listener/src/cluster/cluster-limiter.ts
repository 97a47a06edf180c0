import { checkOptions } from '@x/core/internal';
import { SharedLimiter } from '../shared/shared-limiter.ts';
import { capStore, ClusterCapStore } from './cluster-cap-store.ts';

/** Options of a {@link ClusterLimiter}. */
export interface ClusterLimiterOptions {
  /** Names the limit: all workers that use this key share it. */
  key: string;
  /**
   * The cap over all workers, until any of them calls `setMax`. If their values differ, one worker's
   * applies for as long as it lives.
   */
  max: number;
}

/**
 * Has the primary of `node:cluster` keep the state of every {@link ClusterLimiter} in its workers.
 * Call it before `cluster.fork()`. It keeps no process alive, and does nothing in a worker.
 */
export function serveLimiters(): void {
  capStore().serve();
}

/**
 * A `Limiter` whose cap is shared by all processes of a `node:cluster` that use the same key. Callers
 * are served in order, whichever worker they are in. Outside a cluster it is a limit of this process.
 * Close it when it is no longer needed. Disposal closes it.
 *
 * @example
 * ```ts no-run
 * import { limitServer } from '@x/limit-listener';
 * import { ClusterLimiter, serveLimiters } from '@x/limit-listener/cluster';
 * import cluster from 'node:cluster';
 * import { createServer } from 'node:http';
 *
 * if (cluster.isPrimary) {
 *   serveLimiters();
 *   for (let count = 0; count < 4; count++) cluster.fork();
 * } else {
 *   const limiter = new ClusterLimiter({ key: 'api', max: 500 });
 *   limitServer(createServer().listen(8080), { limiter });
 * }
 * ```
 */
export class ClusterLimiter extends SharedLimiter {
  constructor(options: ClusterLimiterOptions) {
    checkOptions(options);
    super(options.max, (listener) => new ClusterCapStore(options.key, listener));
  }
}
