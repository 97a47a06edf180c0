/// <reference lib="esnext.disposable" preserve="true" />
import { Alarm } from '@x/core/internal';
import { type Connection, serverOf } from '@x/core/internal/node';
import { channel } from 'node:diagnostics_channel';
import { adoptBusySession } from './adopted-sessions.ts';
import { askUndecidedConsumers } from './backlog.ts';
import { type Clock, CLOCKS, Clocks } from './clocks.ts';
import { closeIdle } from './close-idle.ts';
import type { IdleEvent, SocketWatch } from './contract.ts';
import { idleEvent } from './idle-event.ts';
import { checkLimits, type Limits, namesIn, shortestLimit, type WatchLimits } from './limits.ts';
import { type Observation, observe } from './observe.ts';
import { PollTimer, type Polled } from './poll-timer.ts';

/** The latest time that a `Date` can hold. */
const LATEST_DATE = 8.64e15;
/** The bounds, in milliseconds, of the delay that is given to TCP keep-alive. */
const SHORTEST_KEEP_ALIVE = 1000;
const LONGEST_KEEP_ALIVE = 7_200_000;

const closes = /* @__PURE__ */ channel('x:idle:close');

/** Whoever made a watch. A server's watches all share one. */
export interface Owner {
  /**
   * The watched server. Unset for `watchSocket`, which reports the server that accepted its socket.
   */
  readonly server?: object;
  readonly preventClose: boolean;
  onIdle(connection: Connection, event: IdleEvent): void;
  /** Called once, when the watch ends for any reason. */
  onEnd(connection: Connection): void;
  /**
   * Whether the peer is waiting for us, for an HTTP client, whose connection does not show that.
   */
  isOurTurn?(): boolean;
  /** Closes the connection with its error, in place of the usual quiet close. */
  fail?(error: Error): void;
}

/** Watches one connection. Its owner disposes of it when the connection closes. */
export class Watch implements SocketWatch, Polled {
  readonly #connection: Connection;
  /** `undefined` once the watch has ended. */
  #owner: Owner | undefined;
  #clocks: Clocks;
  /** The limits that `setLimits` has set, which a change of the server's leaves alone. */
  #ownLimits: WatchLimits | undefined;
  #timer: PollTimer | undefined;
  /** Made only when a timeout is near, to fire it more punctually than the polls would. */
  #alarm: Alarm | undefined;
  /** The clocks that have run out and been reported, each with when it ran out. */
  #reported: Map<Clock, number> | undefined;
  /**
   * Since when nothing has been reading the socket. `Infinity` once TCP keep-alive has been turned
   * on.
   */
  #closeHiddenSince: number | undefined;

  constructor(connection: Connection, limits: Limits, owner: Owner) {
    this.#connection = connection;
    this.#owner = owner;
    this.#clocks = new Clocks(limits, this.#observe(), performance.now());
    this.#schedule();
  }

  get limits(): Limits {
    return this.#clocks.limits;
  }

  get timesOutIn(): number {
    return Math.max(this.#dueAt() - Math.ceil(performance.now()), 0);
  }

  get timesOutAt(): Date | null {
    const left = this.#dueAt() - Math.ceil(performance.now());
    return left === Infinity ? null : new Date(Math.min(Date.now() + left, LATEST_DATE));
  }

  setLimits(changes: WatchLimits): void {
    const limits = checkLimits(changes, this.limits);
    if (!this.#owner) return;
    const given = Object.fromEntries(namesIn(changes).map((name) => [name, limits[name]]));
    this.#ownLimits = { ...this.#ownLimits, ...given };
    this.#unschedule();
    this.#reported = undefined;
    this.#clocks = new Clocks(limits, this.#observe(), performance.now());
    this.#schedule();
  }

  /** Takes on its server's new limits. The time that the peer has kept us waiting still counts. */
  inheritLimits(limits: Limits): void {
    const isUpgraded = this.#connection.protocol === 'upgraded';
    const own = isUpgraded ? { minRate: null, ...this.#ownLimits } : this.#ownLimits;
    this.#unschedule();
    this.#clocks.changeLimits(own ? checkLimits(own, limits) : limits);
    this.#schedule();
    this.poll(performance.now());
  }

  dispose(): void {
    const owner = this.#owner;
    this.#owner = undefined;
    this.#unschedule();
    owner?.onEnd(this.#connection);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /**
   * Brings the clocks up to date, and sets the alarm if one is about to run out. It fires no
   * timeout.
   */
  poll(time: number): void {
    if (!this.#timer) return;
    if (this.#connection.accepted.destroyed) {
      this.#reported = undefined;
      return this.dispose();
    }
    const observation = this.#observe();
    this.#clocks.advance(observation, time);
    this.#probeIfCloseIsHidden(observation.isCloseHidden, time);
    if (this.#reported) this.#forgetRecovered(this.#reported, time);
    const dueAt = this.#nextDueAt();
    // Two periods ahead, so that a late poll does not make the timeout late.
    if (dueAt <= time + 2 * this.#timer.period) this.#setAlarm(dueAt);
    else if (this.#alarm) this.#clearAlarm();
  }

  #observe(): Observation {
    const observation = observe(this.#connection);
    return this.#owner?.isOurTurn?.() ? { ...observation, input: 'our turn' } : observation;
  }

  /**
   * A client's close goes unnoticed while nothing reads its socket. TCP keep-alive then finds it
   * out.
   */
  #probeIfCloseIsHidden(isCloseHidden: boolean, time: number): void {
    if (!isCloseHidden) return void (this.#closeHiddenSince = undefined);
    const limit = shortestLimit(this.limits);
    if (time - (this.#closeHiddenSince ??= time) < limit) return;
    this.#closeHiddenSince = Infinity;
    const delay = Math.min(Math.max(limit, SHORTEST_KEEP_ALIVE), LONGEST_KEEP_ALIVE);
    this.#connection.accepted.setKeepAlive(true, delay);
  }

  #schedule(): void {
    const shortest = shortestLimit(this.limits);
    if (shortest === Infinity) return;
    this.#timer = PollTimer.join(this, shortest);
    if (shortest <= this.#timer.period) this.#setAlarm(this.#nextDueAt());
  }

  #unschedule(): void {
    this.#timer?.leave(this);
    this.#timer = undefined;
    this.#clearAlarm();
  }

  #setAlarm(time: number): void {
    this.#alarm ??= new Alarm(
      (seenUntil) => this.#connection.run(() => this.#timeOutIfDue(seenUntil)),
      { afterIo: true, keepAlive: false },
    );
    this.#alarm.setAt(time);
  }

  #clearAlarm(): void {
    this.#alarm?.clear();
    this.#alarm = undefined;
  }

  #dueAt(): number {
    this.poll(performance.now());
    if (this.#reported) return Math.min(...this.#reported.values());
    return this.#owner ? this.#nextDueAt() : Infinity;
  }

  #nextDueAt(): number {
    let earliest = Infinity;
    for (const clock of CLOCKS) {
      if (!this.#reported?.has(clock)) earliest = Math.min(earliest, this.#clocks.dueAt(clock));
    }
    return earliest;
  }

  #forgetRecovered(reported: Map<Clock, number>, time: number): void {
    for (const clock of reported.keys())
      if (this.#clocks.dueAt(clock) > time) reported.delete(clock);
    if (reported.size === 0) this.#reported = undefined;
  }

  /**
   * All input that came by the time `seenUntil` has been read, so a clock due by then has truly run
   * out.
   */
  #timeOutIfDue(seenUntil: number): void {
    adoptBusySession(this.#connection);
    this.poll(performance.now());
    const owner = this.#owner;
    const dueAt = this.#nextDueAt();
    if (!owner || dueAt > seenUntil) return;
    if (askUndecidedConsumers(this.#connection)) return this.#setAlarm(dueAt);

    const reported = (this.#reported ??= new Map());
    const clock = CLOCKS.find((each) => !reported.has(each) && this.#clocks.dueAt(each) === dueAt)!;
    reported.set(clock, dueAt);
    const event = idleEvent(clock, this.limits);
    if (owner.preventClose) return owner.onIdle(this.#connection, event);
    this.dispose();
    if (closes.hasSubscribers) {
      const { accepted, socket } = this.#connection;
      closes.publish({ server: owner.server ?? serverOf(accepted) ?? undefined, socket, ...event });
    }
    try {
      owner.onIdle(this.#connection, event);
    } finally {
      if (owner.fail) owner.fail(event.error);
      else closeIdle(this.#connection, event.error);
    }
  }
}
