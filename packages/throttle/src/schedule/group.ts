import { Alarm, now } from '@x/core/internal';
import { Heap, type HeapMember } from './heap.ts';
import type { Share } from './share.ts';

/** Past this many keys that are only refilling, the one that has least to go is forgotten early. */
const MOST_RESTING = 50_000;
/** A full bucket is the same as a new one, so this few can wait for the next call, with no timer. */
const FEW = 16;

interface Member extends HeapMember {
  readonly key: unknown;
  readonly share: Share;
  holders: number;
  /** While it has no holder: when its bucket will be full. */
  fullAt: number;
}

/**
 * One share for each key. A key is kept while it is held, and then until its bucket has refilled,
 * so that leaving and coming back earns nothing.
 */
export class Group {
  readonly #create: (key: unknown) => Share;
  readonly #members = new Map<unknown, Member>();
  readonly #resting = new Heap<Member>((a, b) => a.fullAt < b.fullAt);
  readonly #alarm = new Alarm(() => this.#sweep(true), { keepAlive: false });

  constructor(create: (key: unknown) => Share) {
    this.#create = create;
  }

  /** How many keys are held. */
  get held(): number {
    return this.#members.size - this.#resting.size;
  }

  /** The share of `key`. Follow each call with one `release`. */
  hold(key: unknown): Share {
    if (this.#resting.size > 0) this.#sweep();
    let member = this.#members.get(key);
    if (!member) {
      member = { key, share: this.#create(key), holders: 0, fullAt: 0, place: -1 };
      this.#members.set(key, member);
    }
    member.holders++;
    this.#resting.remove(member);
    return member.share;
  }

  release(key: unknown): void {
    const member = this.#members.get(key);
    if (!member || --member.holders > 0) return;
    this.#rest(member);
    this.#sweep();
  }

  /** Calls `change` with every share, held or not. */
  update(change: (share: Share) => void): void {
    this.#sweep();
    for (const member of this.#members.values()) {
      change(member.share);
      if (member.holders === 0) this.#rest(member);
    }
    this.#sweep();
  }

  /** Forgets every key. */
  clear(): void {
    for (const member of this.#members.values()) this.#forget(member);
    this.#alarm.clear();
  }

  #rest(member: Member): void {
    member.share.fill(now());
    member.fullAt = member.share.bucket.timeOf(Infinity);
    this.#resting.put(member);
  }

  #forget(member: Member): void {
    this.#resting.remove(member);
    this.#members.delete(member.key);
  }

  /** Once the alarm is in use, it sees the last key out. */
  #sweep(isTimed = this.#alarm.dueAt < Infinity): void {
    const resting = this.#resting;
    const time = now();
    while (resting.first && (resting.first.fullAt <= time || resting.size > MOST_RESTING)) {
      this.#forget(resting.first);
    }
    if (isTimed || resting.size > FEW) this.#alarm.setAt(resting.first?.fullAt ?? Infinity);
  }
}
