import { Alarm, now } from '@x/core/internal';
import { Roster } from '@x/core/internal/node';

/** Progress is noticed at most one period late. The rest of 10% or 25 ms is room for timers. */
const LOOKS_PER_TIMEOUT = 16;
const SHORTEST_PERIOD = 10;

/** What a {@link Sweep} visits. */
export interface Swept {
  look(time: number): void;
}

const sweeps = /* @__PURE__ */ new Map<number, Sweep>();

/** One timer for all the watches that need looking at equally often. */
export class Sweep {
  /** Milliseconds between two visits. */
  readonly period: number;
  readonly #members = new Roster<Swept>();
  readonly #alarm = new Alarm(() => this.#visit(), { keepAlive: false });

  /** Has `member` visited often enough for `timeout`, until it leaves. */
  static join(member: Swept, timeout: number): Sweep {
    const period = Math.max(Math.floor(timeout / LOOKS_PER_TIMEOUT), SHORTEST_PERIOD);
    let sweep = sweeps.get(period);
    if (!sweep) sweeps.set(period, (sweep = new Sweep(period)));
    sweep.#members.set(member);
    return sweep;
  }

  private constructor(period: number) {
    this.period = period;
    this.#alarm.setAt(now() + period);
  }

  leave(member: Swept): void {
    if (!this.#members.delete(member) || this.#members.size > 0) return;
    this.#alarm.clear();
    sweeps.delete(this.period);
  }

  #visit(): void {
    const time = now();
    this.#alarm.setAt(time + this.period);
    this.#members.forEachKey((member) => member.look(time));
  }
}
