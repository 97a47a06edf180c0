/// <reference lib="esnext.disposable" preserve="true" />
import { TimeoutError } from '@x/core';
import { checkOptional, nextTurn, throwIfCancelled } from '@x/core/internal';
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
import { cutOff } from './cut-off.ts';
import { Drain, type DrainOptions, type DrainResult } from './drain.ts';
import { KeepAliveCloser } from './keep-alive-closer.ts';
import {
  checkChanges,
  type OwnLimits,
  type RefusalReason,
  type ServerLimits,
  type Settings,
} from './options.ts';
import { meaningOfEnd, protocolOf } from './server-protocol.ts';
import { Admission, type LimitedConnection } from './admission.ts';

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
  #limits: OwnLimits;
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
    this.#limits = settings.initialLimits;
    this.#clientCaps = new ClientCaps(this.#limits.maxPerClient);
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

  get limits(): Record<keyof ServerLimits, number> {
    return { max: this.max, ...this.#limits };
  }

  setLimits(changes: ServerLimits): void | Promise<void> {
    const before = this.#limits;
    const limits = checkChanges(changes, before);
    // First, as the limiter may refuse.
    const answer = changes.max === undefined ? undefined : this.setMax(changes.max);
    this.#applyLimits(limits);
    // Those for whom the new caps have room are let in before the queue is measured. A limiter that
    // refuses only later undoes the change.
    void Promise.resolve(answer).then(
      () => nextTurn(() => this.#trimQueue()),
      () => this.#limits === limits && this.#applyLimits(before),
    );
    return answer;
  }

  connections(): LimitedConnection[] {
    const list: LimitedConnection[] = [];
    for (const [{ socket }, admission] of this.#admissions) {
      const { state, since } = admission;
      if (state === 'over' || socket.destroyed) continue;
      list.push({
        socket,
        client: this.#nameOf(admission),
        state: state === 'arriving' ? 'waiting' : state,
        since: new Date(since),
      });
    }
    return list;
  }

  release(socket: Socket): void {
    const connection = findConnection(socket);
    const admission = connection && this.#admissions.get(connection);
    if (!admission?.isBeingServed) return;
    this.#setState(admission, 'released');
    admission.releasePermits();
  }

  drain(options: DrainOptions): Promise<DrainResult & void>;
  drain(options?: DrainOptions): Promise<void>;
  async drain(options?: DrainOptions): Promise<DrainResult | void> {
    throwIfCancelled(options);
    checkOptional('waitForAll', options?.waitForAll, 'boolean');
    checkOptional('closeRemaining', options?.closeRemaining, 'boolean');
    if (this.#disposed) return options && { finished: true, remaining: 0 };
    const drain = (this.#drain ??= new Drain(this.#server, this.#admissions));
    this.#keepAliveCloser.drain();
    let result;
    let refusing: Promise<void>[] = [];
    try {
      result = await drain.wait(options);
    } catch (error) {
      // Only the `timeout` option refuses. An `AbortSignal.timeout` must not be taken for it.
      if (options?.signal?.aborted) throw error;
      result = drain.result(options?.waitForAll);
      drain.end();
      refusing = this.#undecided().map((admission) => this.#refuseWaiter(admission, 'draining'));
    }
    if (options?.closeRemaining && !this.#disposed) drain.remaining().forEach(cutOff);
    await Promise.all(refusing);
    // The caller may close the server next, which may still be setting up its last connection in an
    // immediate.
    await nextTurn();
    return options && result;
  }

  dispose(): void {
    this.#disposed = true;
    this.#drain?.dispose();
    for (const admission of this.#admissions.values()) {
      if (admission.isUndecided) this.#admit(admission);
      this.#finish(admission);
    }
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
      return admission.handOver(this.#disposed);
    }
    admission.hold(this.#stage, () => this.#dropIfLeft(admission));
    if (answer) this.#awaitAnswer(admission, answer);
    else this.#queue(admission);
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

  /** Whether `admission` got its permits without queueing, or else the limiter's promise of a slot. */
  #tryAcquire(admission: Admission): boolean | Promise<Permit | undefined> {
    if (!this.#clientCaps.tryEnter(admission)) return false;
    const answer = this.#settings.limiter.tryAcquire();
    if (answer && 'then' in answer) return answer;
    admission.slot = answer;
    return Boolean(answer);
  }

  /** Puts `admission` in line for the next permit that it needs: its client's, and then a slot. */
  #queue(admission: Admission): void {
    if (admission.state === 'arriving') this.#beginWaiting(admission);
    if (admission.state !== 'waiting') return;
    const options = { signal: admission.signal };
    try {
      const answer = admission.placeOverClientCap
        ? this.#clientCaps.acquire(admission, options)
        : this.#settings.limiter.acquire(options);
      this.#awaitAnswer(admission, answer);
    } catch (error) {
      void this.#refuseWaiter(admission, 'error', error);
    }
  }

  #beginWaiting(admission: Admission): void {
    if (!this.#makeRoomFor(admission)) return void this.#refuseWaiter(admission, 'queue-full');
    this.#setState(admission, 'waiting');
    this.#keepAliveCloser.noteWaiter();
    this.#limitWait(admission);
    this.#dropIfLeft(admission);
  }

  #limitWait(admission: Admission): void {
    const refuse = (): void => void this.#refuseWaiter(admission, 'timeout');
    admission.limitWait(this.#limits.waitTimeout, refuse);
  }

  /** Takes `admission` a step further when a limiter answers, unless it has left that line. */
  #awaitAnswer(admission: Admission, answer: Promise<Permit | undefined>): void {
    const awaited = (admission.awaited = Promise.resolve(answer));
    const onAnswer = (permit: Permit | undefined): void => {
      if (admission.awaited !== awaited) return permit?.release();
      admission.awaited = undefined;
      if (admission.placeOverClientCap) admission.clientPermit = permit;
      else admission.slot = permit;
      this.#clientCaps.leaveQueue(admission);
      if (admission.slot) this.#admit(admission);
      else this.#queue(admission);
    };
    // What the server's listeners throw must not be taken for the limiter's failure.
    void awaited.then(onAnswer, (error) => {
      if (admission.awaited !== awaited) return;
      if (error instanceof TimeoutError) this.#refuse(admission, 'timeout');
      else this.#refuse(admission, 'error', error);
    });
  }

  /**
   * Whether `admission` may wait. If the queue is full, a connection that is over its client's own
   * cap is refused to make room, so that one client cannot fill the queue and keep the others out.
   */
  #makeRoomFor(admission: Admission): boolean {
    if (this.waiting < this.#limits.maxWaiting) return true;
    return !admission.placeOverClientCap && this.#refuseOneOverCap();
  }

  #refuseOneOverCap(): boolean {
    const overCap = this.#clientCaps.oldestOverCap;
    if (overCap?.state !== 'waiting') return false;
    void this.#refuseWaiter(overCap, 'queue-full');
    return true;
  }

  /** Refuses those who are over a lowered `maxWaiting`: as {@link #makeRoomFor} does, then the newest. */
  #trimQueue(): void {
    const isTooLong = (): boolean => this.waiting > this.#limits.maxWaiting;
    while (isTooLong() && this.#refuseOneOverCap());
    if (!isTooLong()) return;
    for (const admission of this.#undecided().reverse()) {
      if (admission.state !== 'waiting' || !isTooLong()) continue;
      void this.#refuseWaiter(admission, 'queue-full');
    }
  }

  #applyLimits(limits: OwnLimits): void {
    const before = this.#limits;
    this.#limits = limits;
    if (limits.maxPerClient !== before.maxPerClient) this.#recountClients();
    for (const admission of this.#undecided()) {
      if (admission.state === 'waiting') this.#limitWait(admission);
    }
  }

  /** Applies a new `maxPerClient`. One that waits for a slot and may still have it keeps its place. */
  #recountClients(): void {
    const active = [...this.#admissions.values()].filter(({ state }) => state === 'active');
    this.#clientCaps.restart(this.#limits.maxPerClient, active);
    const moved = this.#undecided().filter((admission) => {
      const wasOverCap = admission.placeOverClientCap !== undefined;
      return !this.#clientCaps.tryEnter(admission) || wasOverCap;
    });
    for (const admission of moved) admission.leaveLine();
    for (const admission of moved) {
      // An `onRefuse` may have changed the limits again, and so have queued it.
      if (!admission.awaited) connectionOf(admission.socket).run(() => this.#queue(admission));
    }
  }

  #undecided(): Admission[] {
    return [...this.#admissions.values()].filter(({ isUndecided }) => isUndecided);
  }

  /**
   * Refuses it at once, in its own async context. What `onRefuse` throws goes into the promise, so
   * that it leaves nobody else waiting.
   */
  async #refuseWaiter(admission: Admission, reason: RefusalReason, error?: unknown): Promise<void> {
    if (!admission.isUndecided) return;
    connectionOf(admission.socket).run(() => this.#refuse(admission, reason, error));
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
    admission.handOver(this.#disposed);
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
    else admission.handOver(this.#disposed, (socket) => this.#stage.refuse(socket, UNAVAILABLE));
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
    this.#clientCaps.leaveQueue(admission);
    this.#admissions.delete(connectionOf(admission.socket));
    if (this.#admissions.size === 0) this.#keepAliveCloser.stop();
    admission.end();
  }

  #setState(admission: Admission, to: Admission['state']): void {
    const from = admission.state;
    if (from === 'waiting' || from === 'active') this[from]--;
    if (to === 'waiting' || to === 'active') this[to]++;
    if (to !== 'waiting') admission.since = Date.now();
    admission.state = to;
    this.#drain?.checkSoon();
  }
}
