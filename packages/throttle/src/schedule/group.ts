import { Alarm } from '@x/core/internal';
import { Heap, type HeapMember } from './heap.ts';
import { isBusy } from './retirement.ts';
import type { Share } from './share.ts';

/**
 * The most keys that are kept with no `hold` on them. Past it, the one nearest to expiry is
 * forgotten early.
 */
const MAX_UNHELD = 50_000;
/** Over `MAX_UNHELD`, a sweep stops after this many keys that turn out to have been used again. */
const MAX_REUSED_KEYS = 8;
/**
 * Up to this many unheld keys set no timer, and are swept at the next call. That changes no limit,
 * as a full bucket is the same as a new one.
 */
const MAX_UNHELD_WITHOUT_TIMER = 16;

interface Member extends HeapMember {
  readonly key: unknown;
  readonly share: Share;
  holders: number;
  usedAt: number;
  /** While it has no holder: the earliest that it can be forgotten. */
  expiresAt: number;
}

/**
 * For a group whose keys are used without being held, as by `ThrottleGroup`: when they are
 * forgotten.
 */
export interface KeyExpiry {
  /** Milliseconds for which a key is kept after its last use. */
  readonly linger: number;
  onForget(key: unknown, share: Share): void;
}

/**
 * One share for each key. A key is kept while it is held, and then until its bucket has refilled,
 * so that a client cannot get a fresh burst by reconnecting.
 */
export class Group {
  readonly #create: (key: unknown) => Share;
  readonly #expiry: KeyExpiry | undefined;
  readonly #members = new Map<unknown, Member>();
  readonly #unheld = new Heap<Member>((a, b) => a.expiresAt < b.expiresAt);
  readonly #alarm = new Alarm(() => this.#sweep(true), { keepAlive: false });
  /** No `expiresAt` is later than this. */
  #latest = 0;
  #isSweeping = false;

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
      known.usedAt = performance.now();
      return known.share;
    }
    if (known) this.#forget(known);
    // Before the key is added, or a full group could forget it at once.
    this.#sweep(true);
    // `onForget` may have used the key.
    const member = this.#members.get(key) ?? this.#add(key);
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
    const member = { key, share, holders: 0, usedAt: performance.now(), expiresAt: 0, place: -1 };
    this.#members.set(key, member);
    return member;
  }

  /** Works out when an unheld key may be forgotten. */
  #scheduleExpiry(member: Member, time = performance.now()): void {
    const { share, usedAt } = member;
    const expiry = this.#expiry;
    share.fill(time);
    member.expiresAt = share.bucket.timeOf(Infinity);
    if (expiry && share.expiry !== expiry) {
      // The share existed before the group, and has other users. Only the use of this key counts.
      member.expiresAt = usedAt + expiry.linger;
    } else if (expiry) {
      const lastUse = isBusy(share, time)
        ? time
        : Math.max(usedAt, share.passedAt, share.reviewedAt);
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

  /**
   * Forgets the keys that have expired. Once the alarm has been set, it stays in use until no key
   * is left.
   */
  #sweep(isTimed = this.#alarm.dueAt < Infinity): void {
    // `onForget` may use a key, and must not nest a sweep for each one that is due.
    if (this.#isSweeping) return;
    this.#isSweeping = true;
    try {
      this.#forgetExpired();
    } finally {
      this.#isSweeping = false;
    }
    if (isTimed || this.#unheld.size > MAX_UNHELD_WITHOUT_TIMER)
      this.#alarm.setAt(this.#unheld.first?.expiresAt ?? Infinity);
  }

  #forgetExpired(): void {
    const unheld = this.#unheld;
    const time = performance.now();
    let reusedKeys = 0;
    while (unheld.first && (unheld.first.expiresAt <= time || unheld.size > MAX_UNHELD)) {
      const member = unheld.first;
      const isDue = member.expiresAt <= time;
      if (this.#expiry) this.#scheduleExpiry(member, time);
      // It may have been used since its expiry was worked out.
      if (member.expiresAt > time && (unheld.first !== member || unheld.size <= MAX_UNHELD)) {
        if (!isDue && ++reusedKeys === MAX_REUSED_KEYS) break;
        continue;
      }
      if (this.#expiry && member.share.expiry === this.#expiry && isBusy(member.share, time)) {
        // A busy key cannot go early, so it moves behind all the others.
        member.expiresAt = ++this.#latest;
        unheld.put(member);
        break;
      }
      this.#forget(member);
    }
  }
}
