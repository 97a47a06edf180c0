import { Alarm, now } from '@x/core/internal';
import { Heap, type HeapMember } from './heap.ts';
import type { Share } from './share.ts';

/** Past this many keys that are only refilling, the one that has least to go is forgotten early. */
const MAX_UNHELD = 50_000;
/** In a group that is over that size, a sweep looks at this many keys that turn out to be in use. */
const MAX_MISSES = 8;
/** A full bucket is the same as a new one, so this few can wait for the next call, with no timer. */
const MAX_UNHELD_WITHOUT_TIMER = 16;

interface Member extends HeapMember {
  readonly key: unknown;
  readonly share: Share;
  holders: number;
  usedAt: number;
  /** While it has no holder: the earliest that it can be forgotten. */
  expiresAt: number;
}

/** For a group whose keys are used without being held. */
export interface KeyExpiry {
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
  readonly #expiry: KeyExpiry | undefined;
  readonly #members = new Map<unknown, Member>();
  readonly #unheld = new Heap<Member>((a, b) => a.expiresAt < b.expiresAt);
  readonly #alarm = new Alarm(() => this.#sweep(true), { keepAlive: false });
  /** No `fullAt` is later than this. */
  #latest = 0;

  constructor(create: (key: unknown) => Share, expiry?: KeyExpiry) {
    this.#create = create;
    this.#expiry = expiry;
  }

  get size(): number {
    return this.#members.size;
  }

  /** How many keys are held. */
  get held(): number {
    return this.#members.size - this.#unheld.size;
  }

  /** The share of `key`. Follow each call with one `release`. */
  hold(key: unknown): Share {
    if (this.#unheld.size > 0) this.#sweep();
    const member = this.#members.get(key) ?? this.#add(key);
    member.holders++;
    this.#unheld.remove(member);
    return member.share;
  }

  release(key: unknown): void {
    const member = this.#members.get(key);
    if (!member || --member.holders > 0) return;
    this.#scheduleExpiry(member);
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
    this.#scheduleExpiry(member);
    this.#alarm.setAt(this.#unheld.first!.expiresAt);
    return member.share;
  }

  /** Calls `change` with every share, held or not. */
  update(change: (share: Share) => void): void {
    this.#sweep();
    for (const member of this.#members.values()) {
      change(member.share);
      if (member.holders === 0) this.#scheduleExpiry(member);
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
    const member = { key, share, holders: 0, usedAt: now(), expiresAt: 0, place: -1 };
    this.#members.set(key, member);
    return member;
  }

  #scheduleExpiry(member: Member, time = now()): void {
    const { share, usedAt } = member;
    const expiry = this.#expiry;
    share.fill(time);
    member.expiresAt = share.bucket.timeOf(Infinity);
    if (expiry && share.expiry !== expiry) {
      // What others do with a share that was only lent says nothing of this key.
      member.expiresAt = usedAt + expiry.linger;
    } else if (expiry) {
      const lastUse = share.isBusy(time) ? time : Math.max(usedAt, share.usedAt);
      member.expiresAt = Math.max(member.expiresAt, lastUse + expiry.linger);
    }
    this.#latest = Math.max(this.#latest, member.expiresAt);
    this.#unheld.put(member);
  }

  #forget(member: Member): void {
    this.#unheld.remove(member);
    this.#members.delete(member.key);
    this.#expiry?.onForget(member.key, member.share);
  }

  /** Once the alarm is in use, it sees the last key out. */
  #sweep(isTimed = this.#alarm.dueAt < Infinity): void {
    const unheld = this.#unheld;
    const time = now();
    let misses = 0;
    while (unheld.first && (unheld.first.expiresAt <= time || unheld.size > MAX_UNHELD)) {
      const member = unheld.first;
      const isDue = member.expiresAt <= time;
      if (this.#expiry) this.#scheduleExpiry(member, time);
      // It may have been used since it was put to rest.
      if (member.expiresAt > time && (unheld.first !== member || unheld.size <= MAX_UNHELD)) {
        if (!isDue && ++misses === MAX_MISSES) break;
        continue;
      }
      if (this.#expiry && member.share.expiry === this.#expiry && member.share.isBusy(time)) {
        // Out of the way of those that can go early.
        member.expiresAt = ++this.#latest;
        unheld.put(member);
        break;
      }
      this.#forget(member);
    }
    if (isTimed || unheld.size > MAX_UNHELD_WITHOUT_TIMER)
      this.#alarm.setAt(unheld.first?.expiresAt ?? Infinity);
  }
}
