import type { Cluster, Worker } from 'node:cluster';
import { Alarm } from '../../cancel/alarm.ts';
import { CloseReason } from '../../errors.ts';
import { acrossCopies } from '../../support/across-copies.ts';
import { builtin } from '../../support/builtin.ts';
import { wrongType } from '../../support/check.ts';
import { type ChannelEnd, openChannel } from './ipc.ts';
import { KeyTable, type Ledger } from './key-table.ts';
import { type ClusterLink, PrimaryClient } from './link.ts';
import type { ToPrimary, ToWorker } from './messages.ts';
import { ServedProcess } from './served-process.ts';

/** Milliseconds that a worker waits for a primary that did not serve when it forked the worker. */
const WAIT_FOR_PRIMARY = 3000;

const EMPTY: ToWorker = { replies: [], news: [] };

/** A kind of limit. */
interface Kind {
  /** Names its messages and their version, such as `'THROTTLE_V1'`. */
  readonly protocol: string;
  readonly createLedger: () => Ledger;
  /** For errors: the function that the primary must call, and the class that uses Redis instead. */
  readonly serveFunction: string;
  readonly redisClass: string;
}

/**
 * Keeps the state of one kind of limit in the primary of `node:cluster`. A process outside a cluster
 * is a primary with no workers.
 */
export class ClusterStore {
  readonly #kind: Kind;
  readonly #cluster = builtin<Cluster>('node:cluster');
  readonly #table: KeyTable;
  /** The environment variable in which a primary that serves leaves its pid for its workers. */
  readonly #variable: string;
  #client: PrimaryClient | undefined;
  #isServing = false;

  /** One for the process, as two would each answer the other's messages. */
  static of(kind: Kind): Pick<ClusterStore, 'serve' | 'open'> {
    return acrossCopies(`cluster.${kind.protocol}`, () => new ClusterStore(kind));
  }

  private constructor(kind: Kind) {
    this.#kind = kind;
    this.#table = new KeyTable(kind.createLedger);
    this.#variable = `X_SERVES_${kind.protocol}`;
  }

  /** In the primary, serves present and later workers. Elsewhere, or if repeated, it does nothing. */
  serve(): void {
    const cluster = this.#cluster;
    if (!cluster?.isPrimary || this.#isServing) return;
    this.#isServing = true;
    process.env[this.#variable] = `${process.pid}`;
    const earlier = Object.values(cluster.workers!) as Worker[];
    for (const worker of earlier) {
      const send = this.#serveWorker(worker);
      // It may have asked while nobody listened.
      send(EMPTY);
    }
    // `'fork'` comes a tick after a worker is listed.
    const lastId = earlier.at(-1)?.id ?? 0;
    cluster.on('fork', (worker) => worker.id > lastId && this.#serveWorker(worker));
  }

  /** `onNews` is called when something has changed for this limit, which should then call. */
  open(key: string, onNews: () => void): ClusterLink {
    if (typeof key !== 'string' || key === '') throw wrongType('key', 'a non-empty string', key);
    this.#client ??= this.#cluster?.isWorker ? this.#connectToPrimary() : this.#connectToSelf();
    return this.#client.open(key, onNews);
  }

  /** Gives the function that sends to `worker`. */
  #serveWorker({ process: child }: Worker): (message: ToWorker) => void {
    const receive = (message: ToPrimary): void => served.receive(message);
    const send = openChannel<ToPrimary, ToWorker>(child, this.#kind.protocol, receive);
    const served = new ServedProcess(this.#table, send);
    child.once('disconnect', () => served.disconnect()).once('exit', () => served.exit());
    return send;
  }

  #connectToSelf(): PrimaryClient {
    const client: PrimaryClient = new PrimaryClient((message) => served.receive(message), false);
    const served = new ServedProcess(this.#table, (message) => client.receive(message));
    client.receive(EMPTY);
    return client;
  }

  #connectToPrimary(): PrimaryClient {
    const options = { keepAlive: false, afterIo: true, catchUp: WAIT_FOR_PRIMARY };
    const alarm = new Alarm(() => client.fail(this.#warnOfNoPrimary()), options);
    const receive = (message: ToWorker): void => {
      alarm.clear();
      if (process.connected) client.receive(message);
    };
    const send = openChannel(process as ChannelEnd, this.#kind.protocol, receive);
    const client = new PrimaryClient(send, true);
    const onDisconnect = (): void => {
      alarm.clear();
      client.fail(new CloseReason('This worker has disconnected from its primary'));
    };
    process.once('disconnect', onDisconnect);
    if (!process.connected) {
      onDisconnect();
    } else if (process.env[this.#variable] === `${process.ppid}`) {
      // However long that primary may be busy.
      client.receive(EMPTY);
    } else {
      send({ requests: [] });
      alarm.setAt(performance.now() + WAIT_FOR_PRIMARY);
    }
    return client;
  }

  /** A server that refuses or drops its clients for this reason would tell nobody. */
  #warnOfNoPrimary(): Error {
    const { serveFunction, redisClass } = this.#kind;
    const message =
      `The primary of this worker does not serve its limits. Call ${serveFunction}() in the ` +
      'primary, before cluster.fork(). If the primary is not yours, as under PM2, share the ' +
      `limit through Redis, with a ${redisClass}`;
    process.emitWarning(message, { code: 'X_NO_PRIMARY' });
    return new CloseReason(message);
  }
}
