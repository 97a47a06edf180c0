/// <reference lib="esnext.disposable" preserve="true" />
import { TimeoutError, type WaitOptions } from '@x/core';
import { Fifo, nextTask, throwIfCancelled } from '@x/core/internal';
import {
  type Connection,
  connectionOf,
  DISMISS,
  type DismissingStage,
  findConnection,
  Roster,
} from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import { channel } from 'node:diagnostics_channel';
import type { Server, Socket } from 'node:net';
import type { Permit } from '../permit.ts';
import { ClientCaps } from './client-caps.ts';
import { Drain } from './drain.ts';
import { KeepAliveYielder } from './keep-alive-yielder.ts';
import type { RefusalReason, Settings } from './options.ts';
import { meaningOfEnd, protocolOf } from './server-protocol.ts';
import { UnavailableResponder } from './unavailable.ts';
import { Visit } from './visit.ts';

const admissions = /* @__PURE__ */ channel('x:limit:admit');
const refusals = /* @__PURE__ */ channel('x:limit:refuse');

/** The `'limit'` stage of one server: decides who is let in, who waits and who is refused. */
export class Gate {
  readonly #server: Server;
  readonly #settings: Settings;
  readonly #clientCaps: ClientCaps;
  readonly #yielder: KeepAliveYielder;
  readonly #responder = new UnavailableResponder();
  readonly #removeStage: () => void;
  /** All that are not over, oldest first. */
  readonly #visits = new Roster<Connection, Visit>();
  readonly #overClientCap = new Fifo<Visit>();
  #drain: Drain | undefined;
  #disposed = false;
  active = 0;
  waiting = 0;
  admitted = 0;
  refused = 0;
  abandoned = 0;
  timeWaited = 0;

  constructor(server: Server, settings: Settings) {
    this.#server = server;
    this.#settings = settings;
    this.#clientCaps = new ClientCaps(settings.maxPerClient);
    this.#yielder = new KeepAliveYielder(settings, this.#visits, this.#clientCaps);
    const stage: DismissingStage = {
      accept: (socket, next) => this.#accept(socket, next),
      observe: (event, args) => this.#yielder.observe(event, args),
      [DISMISS]: (socket) => this.#dismiss(socket),
    };
    this.#removeStage = addConnectionStage(server, 'limit', stage);
  }

  get max(): number {
    return this.#settings.limiter.max;
  }

  setMax(max: number): void | Promise<void> {
    return this.#settings.limiter.setMax(max);
  }

  release(socket: Socket): void {
    const connection = findConnection(socket);
    const visit = connection && this.#visits.get(connection);
    if (!visit?.isBeingServed) return;
    this.#move(visit, 'released');
    visit.releasePermits();
  }

  async drain(options?: WaitOptions): Promise<void> {
    throwIfCancelled(options);
    if (this.#disposed) return;
    const drain = (this.#drain ??= new Drain(this.#server, this.#visits));
    this.#yielder.drain();
    try {
      await drain.wait(options);
    } catch (error) {
      // `AbortSignal.timeout` gives a TimeoutError too.
      if (options?.signal?.aborted) throw error;
      // Each by itself, so that an `onRefuse` that throws leaves nobody waiting.
      const refusing = [...this.#visits].map(async ([connection, visit]) => {
        if (visit.isUndecided) connection.run(() => this.#refuse(visit, 'draining'));
      });
      drain.end();
      await Promise.all(refusing);
    }
    // A server that is closed next may have yet to set up the last one in, in an immediate.
    await nextTask();
  }

  dispose(): void {
    this.#disposed = true;
    this.#responder.dispose();
    for (const visit of this.#visits.values()) {
      if (visit.isUndecided) this.#admit(visit);
      this.#finish(visit);
    }
    this.#drain?.end();
    this.#removeStage();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #accept(socket: Socket, next: (socket: Socket) => void): void {
    if (socket.destroyed) return;
    const connection = connectionOf(socket);
    // A proxy may feed a tunnel back into its own server, and that is no new connection.
    if (this.#visits.has(connection)) return next(socket);
    const visit = new Visit(socket, next, () => this.#drop(visit));
    this.#visits.set(connection, visit);
    let answer;
    try {
      answer = this.#sort(visit, connection) ?? this.#tryAcquire(visit);
    } catch (error) {
      return this.#refuse(visit, 'error', error);
    }
    if (answer === true) return this.#admit(visit);
    if (answer === 'late') return this.#refuse(visit, 'draining');
    if (answer === 'exempt') {
      this.#move(visit, 'exempt');
      return visit.handOver();
    }
    visit.hold(() => this.#dropIfLeft(visit));
    // What the server's listeners throw must not be taken for the limiter's failure.
    void this.#wait(visit, answer).then(
      (refusal) => (refusal ? this.#refuse(visit, refusal) : this.#admit(visit)),
      (error) => this.#refuse(visit, 'error', error),
    );
  }

  /** Finds out whose `visit` is, and whether it is decided without the caps. */
  #sort(visit: Visit, connection: Connection): 'late' | 'exempt' | undefined {
    const { clientKey, exempt } = this.#settings;
    // A health checker too: that is how a load balancer learns of the drain.
    const isLate = this.#drain?.letsIn(connection) === false;
    if (!isLate && exempt(visit.socket)) return 'exempt';
    visit.client = clientKey(visit.socket);
    return isLate ? 'late' : undefined;
  }

  /** Whether `visit` got its permits without queueing. */
  #tryAcquire(visit: Visit): boolean | Promise<boolean> {
    const { limiter } = this.#settings;
    const { client } = visit;
    if (this.#clientCaps.appliesTo(client) && !visit.take(this.#clientCaps.tryAcquire(client))) {
      visit.placeOverClientCap = this.#overClientCap.push(visit);
      return false;
    }
    const answer = limiter.tryAcquire();
    const take = (permit: Permit | undefined): boolean => visit.take(permit);
    return answer && 'then' in answer ? answer.then(take) : take(answer);
  }

  async #wait(visit: Visit, answer: false | Promise<boolean>): Promise<RefusalReason | void> {
    if ((answer && (await answer)) || visit.state === 'over') return;
    if (!this.#makeRoomFor(visit)) return 'queue-full';
    this.#move(visit, 'waiting');
    this.#yielder.hurry();
    const { limiter, waitTimeout } = this.#settings;
    const { signal } = visit;
    const timeLeft = (): WaitOptions => ({
      signal,
      timeout: Math.max(waitTimeout - visit.waited, 0),
    });
    this.#dropIfLeft(visit);
    try {
      if (visit.placeOverClientCap) {
        visit.take(await this.#clientCaps.acquire(visit.client, timeLeft()));
        this.#leaveClientQueue(visit);
      }
      visit.take(await limiter.acquire(timeLeft()));
    } catch (error) {
      if (error instanceof TimeoutError) return 'timeout';
      throw error;
    }
  }

  /** One client's surplus must not fill the queue against the others, so it gives way to them. */
  #makeRoomFor(visit: Visit): boolean {
    if (this.waiting < this.#settings.maxWaiting) return true;
    const surplus = this.#overClientCap.first;
    if (visit.placeOverClientCap || surplus?.state !== 'waiting') return false;
    connectionOf(surplus.socket).run(() => this.#refuse(surplus, 'queue-full'));
    return true;
  }

  #leaveClientQueue(visit: Visit): void {
    if (visit.placeOverClientCap) this.#overClientCap.remove(visit.placeOverClientCap);
    visit.placeOverClientCap = undefined;
  }

  #admit(visit: Visit): void {
    const { socket, waited } = visit;
    if (visit.state === 'over' || socket.destroyed) return this.#drop(visit);
    this.admitted++;
    this.timeWaited += waited;
    this.#move(visit, 'active');
    if (admissions.hasSubscribers) {
      admissions.publish({ server: this.#server, socket, client: this.#nameOf(visit), waited });
    }
    visit.handOver();
  }

  #refuse(visit: Visit, reason: RefusalReason, error?: unknown): void {
    const { socket, waited } = visit;
    if (visit.state === 'over' || socket.destroyed) return this.#drop(visit);
    this.refused++;
    this.#finish(visit);
    const { onRefuse } = this.#settings;
    const refusal = { socket, client: this.#nameOf(visit), reason, waited, error };
    if (refusals.hasSubscribers) refusals.publish({ server: this.#server, ...refusal });
    try {
      onRefuse(refusal);
    } finally {
      this.#turnAway(visit);
    }
  }

  /** The default key is not shown: users compare this with `remoteAddress`, which may be mapped. */
  #nameOf({ socket, client }: Visit): unknown {
    return this.#settings.hasDefaultKey ? socket.remoteAddress : client;
  }

  /** The server is closing. A socket without a visit has had its answer, and closes by itself. */
  #dismiss(socket: Socket): void {
    const visit = this.#visits.get(connectionOf(socket));
    if (!visit) return;
    this.#drop(visit);
    this.#turnAway(visit);
  }

  #turnAway(visit: Visit): void {
    if (protocolOf(this.#server) !== 'http1') visit.socket.destroy();
    else visit.handOver((socket) => this.#responder.respond(socket));
  }

  #dropIfLeft(visit: Visit): void {
    if (visit.state !== 'waiting' || !visit.inputEnded) return;
    const meaning = meaningOfEnd(this.#server, visit.socket);
    const leave = (): void => {
      this.#drop(visit);
      visit.socket.destroy();
    };
    if (meaning === 'either') visit.probe(leave);
    else if (meaning === 'left') leave();
  }

  #drop(visit: Visit): void {
    if (visit.isUndecided) this.abandoned++;
    this.#finish(visit);
  }

  #finish(visit: Visit): void {
    if (visit.state === 'over') return;
    this.#move(visit, 'over');
    this.#leaveClientQueue(visit);
    this.#visits.delete(connectionOf(visit.socket));
    if (this.#visits.size === 0) this.#yielder.stop();
    visit.letGo();
  }

  #move(visit: Visit, to: Visit['state']): void {
    const from = visit.state;
    if (from === 'waiting' || from === 'active') this[from]--;
    if (to === 'waiting' || to === 'active') this[to]++;
    visit.state = to;
    this.#drain?.lookSoon();
  }
}
