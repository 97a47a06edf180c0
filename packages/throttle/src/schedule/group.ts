import { Alarm, now } from '@x/core/internal';
import { Heap, type HeapMember } from './heap.ts';
import type { Share } from './share.ts';

/** Past this many keys that are only refilling, the one that has least to go is forgotten early. */
const MOST_RESTING = 50_000;
/** In a group that is over that size, a sweep looks at this many keys that turn out to be in use. */
const MOST_MISSES = 8;
/** A full bucket is the same as a new one, so this few can wait for the next call, with no timer. */
const FEW = 16;

interface Member extends HeapMember {
  readonly key: unknown;
  readonly share: Share;
  holders: number;
  usedAt: number;
  /** While it has no holder: the earliest that it can be forgotten. */
  fullAt: number;
}

/** For a group whose keys are used without being held. */
export interface Keeper {
  /** Milliseconds for which a key is kept after its last use. */
  readonly linger: number;
  onForget(key: unknown, share: Share): void;
}

/**
 * One share for each key. A key is kept while it is held, and then until its bucket has refilled,
 * so that leaving and coming back earns nothing.
 */
export class Group {
  readonly #create: (key: unknown) => Share;
  readonly #keeper: Keeper | undefined;
  readonly #members = new Map<unknown, Member>();
  readonly #resting = new Heap<Member>((a, b) => a.fullAt < b.fullAt);
  readonly #alarm = new Alarm(() => this.#sweep(true), { keepAlive: false });
  /** No `fullAt` is later than this. */
  #latest = 0;

  constructor(create: (key: unknown) => Share, keeper?: Keeper) {
    this.#create = create;
    this.#keeper = keeper;
  }

  get size(): number {
    return this.#members.size;
  }

  /** How many keys are held. */
  get held(): number {
    return this.#members.size - this.#resting.size;
  }

  /** The share of `key`. Follow each call with one `release`. */
  hold(key: unknown): Share {
    if (this.#resting.size > 0) this.#sweep();
    const member = this.#members.get(key) ?? this.#add(key);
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

  /** The share of `key`, for a caller who will not say when it is done. A closed one is replaced. */
  use(key: unknown): Share {
    const known = this.#members.get(key);
    if (known && !known.share.closed) {
      known.usedAt = now();
      return known.share;
    }
    if (known) this.#forget(known);
    // Before the key is added, or a full group could forget it at once.
    this.#sweep(true);
    const member = this.#add(key);
    this.#rest(member);
    this.#alarm.setAt(this.#resting.first!.fullAt);
    return member.share;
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

  #add(key: unknown): Member {
    const share = this.#create(key);
    const member = { key, share, holders: 0, usedAt: now(), fullAt: 0, place: -1 };
    this.#members.set(key, member);
    return member;
  }

  #rest(member: Member, time = now()): void {
    const { share, usedAt } = member;
    const keeper = this.#keeper;
    share.fill(time);
    member.fullAt = share.bucket.timeOf(Infinity);
    if (keeper && share.keeper !== keeper) {
      // What others do with a share that was only lent says nothing of this key.
      member.fullAt = usedAt + keeper.linger;
    } else if (keeper) {
      const lastUse = share.isBusy(time) ? time : Math.max(usedAt, share.usedAt);
      member.fullAt = Math.max(member.fullAt, lastUse + keeper.linger);
    }
    this.#latest = Math.max(this.#latest, member.fullAt);
    this.#resting.put(member);
  }

  #forget(member: Member): void {
    this.#resting.remove(member);
    this.#members.delete(member.key);
    this.#keeper?.onForget(member.key, member.share);
  }

  /** Once the alarm is in use, it sees the last key out. */
  #sweep(isTimed = this.#alarm.dueAt < Infinity): void {
    const resting = this.#resting;
    const time = now();
    let misses = 0;
    while (resting.first && (resting.first.fullAt <= time || resting.size > MOST_RESTING)) {
      const member = resting.first;
      const isDue = member.fullAt <= time;
      if (this.#keeper) this.#rest(member, time);
      // It may have been used since it was put to rest.
      if (member.fullAt > time && (resting.first !== member || resting.size <= MOST_RESTING)) {
        if (!isDue && ++misses === MOST_MISSES) break;
        continue;
      }
      if (this.#keeper && member.share.keeper === this.#keeper && member.share.isBusy(time)) {
        // Out of the way of those that can go early.
        member.fullAt = ++this.#latest;
        resting.put(member);
        break;
      }
      this.#forget(member);
    }
    if (isTimed || resting.size > FEW) this.#alarm.setAt(resting.first?.fullAt ?? Infinity);
  }
}
