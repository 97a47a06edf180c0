import { Alarm, nextTurn } from '@x/core/internal';
import { type Connection, connectionOf, type LongLivedMap } from '@x/core/internal/node';
import type { IncomingMessage } from 'node:http';
import type { LimiterLike } from '../limiter-like.ts';
import type { ClientCaps } from './client-caps.ts';
import {
  closeAfterResponse,
  closeAfterStreams,
  idleSince,
  keepOpenIfPipelined,
} from './keep-alive.ts';
import type { Settings } from './options.ts';
import type { Admission } from './admission.ts';

/** Milliseconds between two sweeps: searches for connections whose slots could be freed. */
const SWEEP_INTERVAL = 50;
/** Caps `yieldAfter` in a drain, which could otherwise never end. */
const MAX_IDLE_IN_DRAIN = 1000;
/** For this many milliseconds after we begin to close a connection, its slot counts as freed. */
const CLOSING_TIME = 1000;

interface IdleConnection {
  readonly connection: Connection;
  readonly client: unknown;
  readonly since: number;
}

/**
 * Closes HTTP keep-alive connections while someone waits for their slots. That someone may be on
 * another server or machine, so it polls the limiter's counts.
 */
export class KeepAliveCloser {
  readonly #limiter: LimiterLike;
  readonly #admissions: LongLivedMap<Connection, Admission>;
  readonly #clientCaps: ClientCaps;
  readonly #alarm = new Alarm(() => this.#check(), { keepAlive: false });
  readonly #closedAt = new WeakMap<Connection, number>();
  #yieldAfter: number;
  #sweptAt = -Infinity;
  #draining = false;

  constructor(
    settings: Settings,
    admissions: LongLivedMap<Connection, Admission>,
    clientCaps: ClientCaps,
  ) {
    this.#limiter = settings.limiter;
    this.#yieldAfter = settings.yieldAfter;
    this.#admissions = admissions;
    this.#clientCaps = clientCaps;
  }

  observe(event: string | symbol, args: readonly unknown[]): void {
    if (event !== 'request' && event !== 'checkContinue' && event !== 'stream') return;
    if (this.#yieldAfter === Infinity) return;
    if (this.#alarm.dueAt === Infinity) this.#checkLater();

    const request = args[0] as IncomingMessage | undefined;
    if (request?.httpVersionMajor !== 1) return;
    const connection = connectionOf(request.socket);
    keepOpenIfPipelined(connection);
    if (!this.#mayBeWanted()) return;
    const admission = this.#admissions.get(connection);
    if (admission && this.#isWanted(admission)) closeAfterResponse(connection);
  }

  /**
   * Someone has begun to wait. Sweeps now, so that the responses under way close their connections.
   */
  noteWaiter(): void {
    if (this.#alarm.dueAt === Infinity || performance.now() - this.#sweptAt < SWEEP_INTERVAL)
      return;
    this.#sweepSoon();
  }

  /** From now on every connection is closed when it is idle, whether or not someone waits. */
  drain(): void {
    this.#draining = true;
    this.#yieldAfter = Math.min(this.#yieldAfter, MAX_IDLE_IN_DRAIN);
    this.#check();
  }

  /** Stops polling until the next request. */
  stop(): void {
    this.#alarm.clear();
  }

  /** Whether anyone waits for any slot. */
  #mayBeWanted(): boolean {
    return this.#draining || this.#limiter.waiting > 0 || this.#clientCaps.waiting > 0;
  }

  /** Whether anyone waits for the slot of `admission`. */
  #isWanted(admission: Admission): boolean {
    if (this.#draining) return !admission.isUndecided;
    if (admission.state !== 'active') return false;
    return this.#limiter.waiting > 0 || this.#clientCaps.waitingOf(admission.client) > 0;
  }

  #checkLater(): void {
    if (this.#admissions.size > 0) this.#alarm.setAt(performance.now() + SWEEP_INTERVAL);
  }

  #check(): void {
    this.#checkLater();
    if (this.#mayBeWanted()) this.#sweepSoon();
  }

  #sweepSoon(): void {
    // In the next turn, after reads: if the event loop was blocked, "idle" sockets may have
    // requests.
    const time = (this.#sweptAt = performance.now());
    nextTurn(() => this.#sweep(time));
  }

  #sweep(time: number): void {
    const idle: IdleConnection[] = [];
    for (const [connection, admission] of this.#admissions) {
      if (!this.#isWanted(admission)) continue;
      if (this.#draining) closeAfterStreams(connection);
      const isClosing = time - (this.#closedAt.get(connection) ?? -Infinity) < CLOSING_TIME;
      // One that is closing already sorts first, so that no second one is closed for the same
      // waiter.
      const since = isClosing ? -Number.MAX_VALUE : idleSince(connection);
      if (since === undefined) closeAfterResponse(connection);
      else if (time - since >= this.#yieldAfter) {
        idle.push({ connection, client: admission.client, since });
      }
    }
    this.#closeAsNeeded(idle.sort((a, b) => a.since - b.since));
  }

  /** Closes no more than it takes to serve those who wait. */
  #closeAsNeeded(idle: readonly IdleConnection[]): void {
    const { waiting, active, max } = this.#limiter;
    let shortfall = waiting > 0 ? waiting + Math.max(active - max, 0) : 0;
    if (this.#draining) shortfall = Infinity;
    const clientShortfalls = new Map<unknown, number>();
    for (const { connection, client } of idle) {
      const clientShortfall = clientShortfalls.get(client) ?? this.#clientCaps.waitingOf(client);
      if (shortfall <= 0 && clientShortfall <= 0) continue;
      shortfall--;
      clientShortfalls.set(client, clientShortfall - 1);
      if (this.#closedAt.has(connection)) continue;
      this.#closedAt.set(connection, performance.now());
      connection.close({ flush: true });
    }
  }
}
