import { Alarm } from '../../cancel/alarm.ts';
import type { Reply } from './messages.ts';

/** Milliseconds for which a key that nobody uses is kept if its limit was set: a day, as in Redis. */
const KEEP_SET_LIMIT = 86_400_000;

/** One limit of one process, as the primary sees it. */
export interface Member {
  /** Asks it to call. It is asked only once until it has. */
  notify(): void;
  /** When it was asked, or `Infinity` once its call has been answered. */
  readonly notifiedAt: number;
}

/** What the primary counts for one key: the part that a script plays in Redis. */
export interface Ledger {
  /** Answers a call. `setting` is the limit in force, and the same array until that changes. */
  call(member: Member, args: readonly number[], setting: readonly number[]): number[];
  /** The member can call no more, but its process runs on. */
  disconnect?(member: Member): void;
  /** The member has closed, or its process has ended. */
  leave(member: Member): void;
  /** For how many more milliseconds it would differ from a new one, once its members have left. */
  readonly timeLeft: number;
}

/** A key in the primary: its members, its limit and its ledger. */
export class KeyRecord {
  readonly ledger: Ledger;
  readonly #members = new Set<Member>();
  readonly #forget: () => void;
  #alarm: Alarm | undefined;
  #setting: number[] = [];
  #setAt = 0;
  #setBy: Member | undefined;

  constructor(ledger: Ledger, forget: () => void) {
    this.ledger = ledger;
    this.#forget = forget;
  }

  join(member: Member): void {
    this.#members.add(member);
    this.#alarm?.clear();
  }

  /** The latest setting wins. A constructor's, whose `setAt` is 0, lasts as long as its member. */
  call(member: Member, setAt: number, setting: number[], args: readonly number[]): Reply {
    if (setAt > this.#setAt || (this.#setAt === 0 && !this.#setBy)) {
      this.#setAt = setAt;
      this.#setBy = member;
      if (setting.some((value, index) => value !== this.#setting[index])) {
        this.#setting = setting;
        for (const other of this.#members) if (other !== member) other.notify();
      }
    }
    return [this.#setAt, this.#setting, this.ledger.call(member, args, this.#setting)];
  }

  leave(member: Member): void {
    this.#members.delete(member);
    if (this.#setBy === member) {
      this.#setBy = undefined;
      // The first to call puts its own constructor's setting in place of this one's.
      if (this.#setAt === 0) for (const other of this.#members) other.notify();
    }
    this.ledger.leave(member);
    if (this.#members.size > 0) return;
    const keepFor = Math.max(this.#setAt > 0 ? KEEP_SET_LIMIT : 0, this.ledger.timeLeft);
    if (keepFor === 0) return this.#forget();
    this.#alarm ??= new Alarm(this.#forget, { keepAlive: false });
    this.#alarm.setAt(performance.now() + keepFor);
  }
}

/** All keys of one kind of limit. */
export class KeyTable {
  readonly #records = new Map<string, KeyRecord>();
  readonly #createLedger: () => Ledger;

  constructor(createLedger: () => Ledger) {
    this.#createLedger = createLedger;
  }

  /** Follow it with the record's `join`. */
  recordOf(key: string): KeyRecord {
    let record = this.#records.get(key);
    if (!record) {
      record = new KeyRecord(this.#createLedger(), () => void this.#records.delete(key));
      this.#records.set(key, record);
    }
    return record;
  }
}
