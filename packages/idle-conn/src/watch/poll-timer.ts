import { Alarm } from '@x/core/internal';
import { LongLivedMap } from '@x/core/internal/node';

/**
 * How often a watch is polled within its shortest timeout. Progress is noticed up to one period
 * late, so a timeout may fire that much late. The promise is 10% or 25 ms, which leaves room for
 * late timers.
 */
const POLLS_PER_TIMEOUT = 16;
/** The fewest milliseconds between two polls. */
const SHORTEST_PERIOD = 10;

/** What a {@link PollTimer} polls. */
export interface Polled {
  poll(time: number): void;
}

const timers = /* @__PURE__ */ new Map<number, PollTimer>();

/** One timer for all the watches that are polled equally often. */
export class PollTimer {
  /** Milliseconds between two polls. */
  readonly period: number;
  readonly #members = new LongLivedMap<Polled>();
  readonly #alarm = new Alarm(() => this.#pollAll(), { keepAlive: false });

  /** Has `member` polled often enough for `timeout`, until it leaves. */
  static join(member: Polled, timeout: number): PollTimer {
    const period = Math.max(Math.floor(timeout / POLLS_PER_TIMEOUT), SHORTEST_PERIOD);
    let timer = timers.get(period);
    if (!timer) timers.set(period, (timer = new PollTimer(period)));
    timer.#members.set(member);
    return timer;
  }

  private constructor(period: number) {
    this.period = period;
    this.#alarm.setAt(performance.now() + period);
  }

  leave(member: Polled): void {
    if (!this.#members.delete(member) || this.#members.size > 0) return;
    this.#alarm.clear();
    timers.delete(this.period);
  }

  #pollAll(): void {
    const time = performance.now();
    this.#alarm.setAt(time + this.period);
    for (const member of this.#members.keys()) member.poll(time);
  }
}
