/// <reference lib="esnext.disposable" preserve="true" />
import { TimeoutError, type WaitOptions } from '@x/core';
import { Fifo, nextTurn, throwIfCancelled } from '@x/core/internal';
import {
  type Connection,
  connectionOf,
  findConnection,
  type InstalledStage,
  LongLivedMap,
  ServerHook,
} from '@x/core/internal/node';
import type { ConnectionStage } from '@x/core/node';
import { channel } from 'node:diagnostics_channel';
import type { Server, Socket } from 'node:net';
import type { Permit } from '../permit.ts';
import { ClientCaps } from './client-caps.ts';
import { Drain } from './drain.ts';
import { KeepAliveCloser } from './keep-alive-closer.ts';
import type { RefusalReason, Settings } from './options.ts';
import { meaningOfEnd, protocolOf } from './server-protocol.ts';
import { Admission } from './admission.ts';

const UNAVAILABLE =
  'HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nContent-Length: 0\r\n\r\n';

const admitChannel = /* @__PURE__ */ channel('x:limit:admit');
const refuseChannel = /* @__PURE__ */ channel('x:limit:refuse');

/** The `'limit'` stage of one server: decides who is let in, who waits and who is refused. */
export class LimitStage {
  readonly #server: Server;
  readonly #settings: Settings;
  readonly #clientCaps: ClientCaps;
  readonly #keepAliveCloser: KeepAliveCloser;
  readonly #stage: InstalledStage;
  /** The connections that wait or are open, oldest first. */
  readonly #admissions = new LongLivedMap<Connection, Admission>();
  /** Those that wait because their client is at `maxPerClient`, oldest first. */
  readonly #overClientCap = new Fifo<Admission>();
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
    this.#keepAliveCloser = new KeepAliveCloser(settings, this.#admissions, this.#clientCaps);
    const stage: ConnectionStage = {
      accept: (socket, next) => this.#accept(socket, next),
      observe: (event, args) => this.#keepAliveCloser.observe(event, args),
    };
    this.#stage = ServerHook.of(server).add('limit', stage, (socket) => this.#closeHeld(socket));
  }

  get max(): number {
    return this.#settings.limiter.max;
  }

  setMax(max: number): void | Promise<void> {
    return this.#settings.limiter.setMax(max);
  }

  release(socket: Socket): void {
    const connection = findConnection(socket);
    const admission = connection && this.#admissions.get(connection);
    if (!admission?.isBeingServed) return;
    this.#setState(admission, 'released');
    admission.releasePermits();
  }

  async drain(options?: WaitOptions): Promise<void> {
    throwIfCancelled(options);
    if (this.#disposed) return;
    const drain = (this.#drain ??= new Drain(this.#server, this.#admissions));
    this.#keepAliveCloser.drain();
    try {
      await drain.wait(options);
    } catch (error) {
      // Only the `timeout` option refuses. An `AbortSignal.timeout` must not be taken for it.
      if (options?.signal?.aborted) throw error;
      // Each in a promise of its own, so that an `onRefuse` that throws leaves nobody waiting.
      const refusing = [...this.#admissions].map(async ([connection, admission]) => {
        if (admission.isUndecided) connection.run(() => this.#refuse(admission, 'draining'));
      });
      drain.end();
      await Promise.all(refusing);
    }
    // The caller may close the server next, which may still be setting up its last connection in an
    // immediate.
    await nextTurn();
  }

  dispose(): void {
    this.#disposed = true;
    for (const admission of this.#admissions.values()) {
      if (admission.isUndecided) this.#admit(admission);
      this.#finish(admission);
    }
    this.#drain?.end();
    this.#stage.remove();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #accept(socket: Socket, next: (socket: Socket) => void): void {
    if (socket.destroyed) return;
    const connection = connectionOf(socket);
    // A proxy may feed a tunnel back into its own server, and that is no new connection.
    if (this.#admissions.has(connection)) return next(socket);
    const admission = new Admission(socket, next, () => this.#drop(admission));
    this.#admissions.set(connection, admission);
    let answer;
    try {
      answer = this.#classify(admission, connection) ?? this.#tryAcquire(admission);
    } catch (error) {
      return this.#refuse(admission, 'error', error);
    }
    if (answer === true) return this.#admit(admission);
    if (answer === 'late') return this.#refuse(admission, 'draining');
    if (answer === 'exempt') {
      this.#setState(admission, 'exempt');
      return admission.handOver();
    }
    admission.hold(this.#stage, () => this.#dropIfLeft(admission));
    // What the server's listeners throw must not be taken for the limiter's failure.
    void this.#wait(admission, answer).then(
      (refusal) => (refusal ? this.#refuse(admission, refusal) : this.#admit(admission)),
      (error) => this.#refuse(admission, 'error', error),
    );
  }

  /** Sets the `client` of `admission`, and says if it is exempt or came after a drain began. */
  #classify(admission: Admission, connection: Connection): 'late' | 'exempt' | undefined {
    const { clientKey, exempt } = this.#settings;
    // In a drain even an exempt health checker is refused: that is how a load balancer learns of
    // it.
    const isLate = this.#drain?.letsIn(connection) === false;
    if (!isLate && exempt(admission.socket)) return 'exempt';
    admission.client = clientKey(admission.socket);
    return isLate ? 'late' : undefined;
  }

  /** Whether `admission` got its permits without queueing. */
  #tryAcquire(admission: Admission): boolean | Promise<boolean> {
    const { limiter } = this.#settings;
    const { client } = admission;
    if (
      this.#clientCaps.appliesTo(client) &&
      !admission.take(this.#clientCaps.tryAcquire(client))
    ) {
      admission.placeOverClientCap = this.#overClientCap.push(admission);
      return false;
    }
    const answer = limiter.tryAcquire();
    const take = (permit: Permit | undefined): boolean => admission.take(permit);
    return answer && 'then' in answer ? answer.then(take) : take(answer);
  }

  async #wait(
    admission: Admission,
    answer: false | Promise<boolean>,
  ): Promise<RefusalReason | void> {
    if ((answer && (await answer)) || admission.state === 'over') return;
    if (!this.#makeRoomFor(admission)) return 'queue-full';
    this.#setState(admission, 'waiting');
    this.#keepAliveCloser.noteWaiter();
    const { limiter, waitTimeout } = this.#settings;
    const { signal } = admission;
    const timeLeft = (): WaitOptions => ({
      signal,
      timeout: Math.max(waitTimeout - admission.waited, 0),
    });
    this.#dropIfLeft(admission);
    try {
      if (admission.placeOverClientCap) {
        admission.take(await this.#clientCaps.acquire(admission.client, timeLeft()));
        this.#leaveClientQueue(admission);
      }
      admission.take(await limiter.acquire(timeLeft()));
    } catch (error) {
      if (error instanceof TimeoutError) return 'timeout';
      throw error;
    }
  }

  /**
   * Whether `admission` may wait. If the queue is full, a connection that is over its client's own
   * cap is refused to make room, so that one client cannot fill the queue and keep the others out.
   */
  #makeRoomFor(admission: Admission): boolean {
    if (this.waiting < this.#settings.maxWaiting) return true;
    const overCap = this.#overClientCap.first;
    if (admission.placeOverClientCap || overCap?.state !== 'waiting') return false;
    connectionOf(overCap.socket).run(() => this.#refuse(overCap, 'queue-full'));
    return true;
  }

  #leaveClientQueue(admission: Admission): void {
    if (admission.placeOverClientCap) this.#overClientCap.remove(admission.placeOverClientCap);
    admission.placeOverClientCap = undefined;
  }

  #admit(admission: Admission): void {
    const { socket, waited } = admission;
    if (admission.state === 'over' || socket.destroyed) return this.#drop(admission);
    this.admitted++;
    this.timeWaited += waited;
    this.#setState(admission, 'active');
    if (admitChannel.hasSubscribers) {
      admitChannel.publish({
        server: this.#server,
        socket,
        client: this.#nameOf(admission),
        waited,
      });
    }
    admission.handOver();
  }

  #refuse(admission: Admission, reason: RefusalReason, error?: unknown): void {
    const { socket, waited } = admission;
    if (admission.state === 'over' || socket.destroyed) return this.#drop(admission);
    this.refused++;
    this.#finish(admission);
    const { onRefuse } = this.#settings;
    const refusal = { socket, client: this.#nameOf(admission), reason, waited, error };
    if (refuseChannel.hasSubscribers) refuseChannel.publish({ server: this.#server, ...refusal });
    try {
      onRefuse(refusal);
    } finally {
      this.#closeRefused(admission);
    }
  }

  /**
   * The `client` to report. The default key drops an address's `::ffff:` prefix, so `remoteAddress`
   * is reported in its place, which users compare it with.
   */
  #nameOf({ socket, client }: Admission): unknown {
    return this.#settings.hasDefaultKey ? socket.remoteAddress : client;
  }

  /**
   * The server is closing. A socket without an admission was refused already, and closes by itself.
   */
  #closeHeld(socket: Socket): void {
    const admission = this.#admissions.get(connectionOf(socket));
    if (!admission) return;
    this.#drop(admission);
    this.#closeRefused(admission);
  }

  /** Answers a plain HTTP/1 client with a 503, and disconnects any other. */
  #closeRefused(admission: Admission): void {
    if (protocolOf(this.#server) !== 'http1') admission.socket.destroy();
    else admission.handOver((socket) => this.#stage.refuse(socket, UNAVAILABLE));
  }

  /** Drops a waiting client whose input has ended, if that means that it has left. */
  #dropIfLeft(admission: Admission): void {
    if (admission.state !== 'waiting' || !admission.inputEnded) return;
    const meaning = meaningOfEnd(this.#server, admission.socket);
    const leave = (): void => {
      this.#drop(admission);
      admission.socket.destroy();
    };
    if (meaning === 'either') admission.probe(leave);
    else if (meaning === 'left') leave();
  }

  #drop(admission: Admission): void {
    if (admission.isUndecided) this.abandoned++;
    this.#finish(admission);
  }

  #finish(admission: Admission): void {
    if (admission.state === 'over') return;
    this.#setState(admission, 'over');
    this.#leaveClientQueue(admission);
    this.#admissions.delete(connectionOf(admission.socket));
    if (this.#admissions.size === 0) this.#keepAliveCloser.stop();
    admission.end();
  }

  #setState(admission: Admission, to: Admission['state']): void {
    const from = admission.state;
    if (from === 'waiting' || from === 'active') this[from]--;
    if (to === 'waiting' || to === 'active') this[to]++;
    admission.state = to;
    this.#drain?.checkSoon();
  }
}
