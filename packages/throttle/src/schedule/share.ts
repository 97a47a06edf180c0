import { Fifo, type FifoEntry, now } from '@x/core/internal';
import { type ExactRate, isSameRate, UNLIMITED } from '../rate.ts';
import { Bucket, TICK } from './bucket.ts';
import { Clock, Sleeper } from './clock.ts';
import { crowd, type Elastic } from './crowd.ts';
import { Competitor, FairQueue } from './fair-queue.ts';
import { Loans } from './loans.ts';
import type { Meter } from './meter.ts';

/** A stream, as the shares that it waits on see it. */
export interface Waiter extends Competitor {
  readonly share: Share;
  readonly weight: number;
  /** How many more tokens it would take. */
  readonly room: number;
  /** Returns whether these are its first tokens in this wait. */
  grant(count: number): boolean;
  /** Ends its wait. It is told in a microtask, so no user code runs inside the scheduler. */
  wake(time: number): void;
}

/** What a share's owner runs beside it. */
export interface Background {
  /** Whether something would be lost if it stopped now. */
  readonly isBusy: boolean;
  retire(): void;
}

/** Are called when any Throttle has been paused. */
export const pauseListeners: Set<() => void> = /* @__PURE__ */ new Set();

/** A timer may be this many milliseconds late at no loss to those who wait for it. */
const LEAST_SLACK = 10;
/** On an event loop that is always later than that, the slack follows, up to this. */
const MOST_SLACK = 250;
/** A long fill leaves no room in the bucket for lateness, so there the slack fades by this factor. */
const SLACK_KEPT = 0.9;
/** The most pieces that count as a head start: the default burst, as a larger one is meant to pay. */
const HEAD_START = 4;
/** Reading the clock costs a third of passing a small chunk on. So many bytes may go without. */
const TAB = 65_536;
/** A tab is run only by a bucket this full, on which it hardly shows. */
const PLENTY = 16 * TAB;
/** Among this many streams a longer fill would only mean more turns, and save no write. */
const MANY_WAITERS = 16;

/**
 * A node in a tree of limits: a bucket, and a queue of the streams and child shares that could use
 * its tokens now. A share that has none stays out of its parent's queue until its alarm rings.
 * The root deals tokens out, each turn to the first of every queue on the way down.
 */
export class Share extends Competitor {
  /** How many there have been. */
  static made = 0;
  readonly serial: number = ++Share.made;
  /** Changes only after `retire`, and while nothing waits here. */
  parent: Share | undefined;
  /** The Throttle that it is behind, and the group that made that. */
  owner: object | undefined;
  keeper: object | undefined;
  background: Background | undefined;
  elastic: Elastic | undefined;
  readonly queue: FairQueue<Share | Waiter> = new FairQueue();
  bucket: Bucket;
  meter: Meter | undefined;
  /** Against its siblings. Without one, it weighs as much as its members would by themselves. */
  ownWeight: number | undefined = 1;
  /** Whether a stream or a child share has ever led here, and so still might. */
  hasUsers = false;
  paused = false;
  closed: { readonly cause: unknown } | undefined;
  /** All streams that wait below here, and the bytes that they wait for. */
  readonly #waiters = new Fifo<Waiter>();
  #demand = 0;
  /** Whether it has both tokens and someone to give them to. */
  #open = false;
  readonly #sleeper = new Sleeper((time) => this.#ring(time));
  #slack = LEAST_SLACK;
  /** The milliseconds of its rate that the shares above could pass at once, when it last woke. */
  #roomAbove = 0;
  /** What may yet go on the tab, what is on it, and when bytes last passed by the clock. */
  #tabRoom = 0;
  #tab = 0;
  #passedAt = -Infinity;
  #reviewedAt = -Infinity;
  #loans: Loans | undefined;
  #clock: Clock | undefined;
  /** Set once it has retired. */
  #findHeir: (() => Share) | undefined;
  #heir: Share | undefined;

  constructor(rate: ExactRate, parent: Share | undefined) {
    super();
    this.parent = parent;
    if (parent) parent.hasUsers = true;
    this.bucket = new Bucket(rate, now());
  }

  /** One for the whole tree. */
  get loans(): Loans {
    return this.parent?.loans ?? (this.#loans ??= new Loans());
  }

  /** Likewise. */
  get clock(): Clock {
    return this.parent?.clock ?? (this.#clock ??= new Clock((time) => this.#deal(time)));
  }

  /** When bytes last passed or waited. */
  get usedAt(): number {
    return Math.max(this.#passedAt, this.#reviewedAt);
  }

  /** The share whose limit it stands for: itself, until it retires. */
  get current(): Share {
    if (!this.#findHeir) return this;
    this.follow();
    return this.#heir?.current ?? this;
  }

  get weight(): number {
    return this.ownWeight ?? Math.max(this.queue.size, 1);
  }

  /** How many tokens are worth a write, for a stream that wants more. */
  get leastPiece(): number {
    return this.#isOnBeat ? crowd.leastPiece(this.bucket) : this.bucket.piece;
  }

  /** Whether it wakes with the crowd. A slow limit, whose piece is its whole burst, cannot wait. */
  get #isOnBeat(): boolean {
    const { piece, rate } = this.bucket;
    return crowd.isLarge && 2 * piece <= rate.burst && this.#waiters.size < MANY_WAITERS;
  }

  /** Whether it is paused, has work in the background, or streams that wait or may hold its tokens. */
  isBusy(time: number): boolean {
    if ((this.paused || this.background?.isBusy) && !this.closed) return true;
    return this.#waiters.size > 0 || Math.abs(time - this.#reviewedAt) <= TICK;
  }

  /**
   * Gives up its own limit, when it is not busy. Streams and child shares may still lead here, so
   * from now on it passes their bytes to the share that `findHeir` gives when they come.
   */
  retire(findHeir: () => Share): void {
    const time = now();
    this.#findHeir = findHeir;
    this.background?.retire();
    if (this.closed) return;
    if (this.#reviewedAt > -Infinity) this.loans.recall(time);
    this.fill(time);
    this.bucket = new Bucket(UNLIMITED, time);
    this.ownWeight = undefined;
  }

  /** Puts each retired share from here up under its heir. Call it before tokens are asked for. */
  follow(): void {
    const hasHeir = this.#heir && (!this.#heir.#findHeir || this.#waiters.size > 0);
    if (this.#findHeir && !hasHeir && !this.closed) {
      try {
        this.parent = this.#heir = this.#findHeir();
        this.served = -1;
      } catch (error) {
        this.close(error);
      }
    }
    this.parent?.follow();
  }

  /** Brings the bucket up to `time`. Time spent waiting is not idle, and may earn past the burst. */
  fill(time: number): void {
    this.bucket.fill(time, this.#waiters.size > 0 && !this.paused ? this.#slack : 0);
    this.#tabRoom = 0;
    if (this.#tab === 0) return;
    this.bucket.spend(this.#tab);
    this.meter?.add(this.#tab, this.#passedAt);
    this.#tab = 0;
  }

  /** Spends tokens that were free at `time`, here and above. If that comes fast, it opens a tab. */
  pass(member: Share | Waiter, count: number, time: number): void {
    const { bucket } = this;
    const { weight } = member;
    this.parent?.pass(this, count, time);
    bucket.spend(count);
    this.queue.noteHeadStart(member, count / weight, (HEAD_START * bucket.piece) / weight, time);
    const isBusy = time - this.#passedAt < 1;
    if (isBusy && bucket.rate.burst >= PLENTY && bucket.offer(1) >= PLENTY) this.#tabRoom = TAB;
    this.#passedAt = time;
  }

  /** Passes `count` bytes without the clock, if all shares on the way allow it. `fill` books them. */
  putOnTab(count: number): boolean {
    if (count > this.#tabRoom || this.parent?.putOnTab(count) === false) return false;
    this.#tabRoom -= count;
    this.#tab += count;
    return true;
  }

  /** Notes that `waiter` has begun to wait for `count` bytes. Follow it with `review`. */
  enter(waiter: Waiter, count: number): FifoEntry<Waiter> {
    this.#demand += count;
    return this.#waiters.push(waiter);
  }

  leave(entry: FifoEntry<Waiter>, count: number): void {
    this.#waiters.remove(entry);
    this.#demand = this.#waiters.size > 0 ? this.#demand - count : 0;
  }

  setRate(rate: ExactRate): void {
    const { given } = this.bucket;
    // A change may call in the whole tree's loans, and some apps set the same rate for each request.
    if (isSameRate(given, rate) && given.isBurstFree === rate.isBurstFree) return;
    this.change(() => this.bucket.setRate(rate));
  }

  /** Makes a change to the limit, which then applies at once to those who wait. */
  change(apply: () => void): void {
    const time = now();
    // Loans that are not due yet are another share's, unless this one has just been dealt to.
    this.loans.recall(time - this.#reviewedAt > TICK ? time : Infinity);
    this.fill(now());
    apply();
    this.wake();
  }

  close(cause: unknown): void {
    this.closed ??= { cause };
    const time = now();
    this.fill(time);
    while (this.#waiters.first) this.#waiters.first.wake(time);
    this.loans.recall(Infinity);
  }

  /** Looks at the bucket now, without waiting for the alarm. */
  wake(): void {
    this.#stopSleeping();
    this.settle(now());
  }

  /** After a change here or below: brings the queues above up to date, and deals out what it can. */
  settle(time: number, handicap = 0): void {
    this.review(time, handicap);
    this.#root.#deal(time);
  }

  get #root(): Share {
    return this.parent ? this.parent.#root : this;
  }

  /** Decides whether this share, and then each above it, belongs in its parent's queue. */
  review(time: number, handicap = 0): void {
    const { bucket, parent } = this;
    this.fill(time);
    this.#reviewedAt = time;
    if (this.paused || this.queue.size === 0) {
      this.#open = false;
      this.#stopSleeping();
    } else {
      // Once open it is drained. Once dry it is left until there is enough to be worth dealing out.
      const least = this.#open ? 1 : Math.min(this.#demand, this.leastPiece);
      this.#open = this.#sleeper.wakeAt === Infinity && bucket.offer(least) > 0;
      if (!this.#open) this.#sleep(time);
    }
    if (!parent) return;
    if (this.#open) parent.queue.add(this, handicap / this.weight);
    else parent.queue.remove(this);
    parent.review(time, handicap);
  }

  #sleep(time: number): void {
    const { bucket } = this;
    const { wakeAt } = this.#sleeper;
    if (wakeAt === Infinity) crowd.join(time);
    if (this.elastic) bucket.stretch(crowd.roomFor(this.elastic, this.#roomAbove));
    let readyAt = Math.max(bucket.readyAt(this.#demand), time + TICK);
    if (this.#isOnBeat) {
      const beatAt = crowd.wakeTime(bucket);
      readyAt = Math.max(readyAt, beatAt);
      // One that ran dry between two beats may be full before its next.
      this.#slack = Math.max(this.#slack, beatAt - bucket.timeOf(Infinity));
    }
    if (readyAt < wakeAt) this.clock.set(this.#sleeper, readyAt);
  }

  #stopSleeping(): void {
    if (this.#sleeper.wakeAt === Infinity) return;
    crowd.leave();
    this.clock.set(this.#sleeper, Infinity);
  }

  #ring(time: number): void {
    const { wakeAt } = this.#sleeper;
    const lateness = time - wakeAt;
    this.#roomAbove = this.#measureRoomAbove();
    // So that a piece which is late is no larger for it. One that others hold up needs every token.
    const { bucket } = this;
    const nextBeat = crowd.beatAfter(wakeAt, bucket);
    if (this.#isOnBeat && nextBeat - wakeAt <= this.#roomAbove)
      bucket.defer(wakeAt, nextBeat, time);
    else bucket.stopDeferring();
    this.#stopSleeping();
    this.review(time);
    // Only from the next time on: one stall is not made up for by a rush.
    const remembered = crowd.isLarge ? this.#slack * SLACK_KEPT : 0;
    this.#slack = Math.min(Math.max(2 * lateness, remembered, LEAST_SLACK), MOST_SLACK);
  }

  /** Its waiters' part of the tightest burst above. Before a deal, all who will want one are there. */
  #measureRoomAbove(): number {
    let each = Infinity;
    for (let share = this.parent; share; share = share.parent) {
      each = Math.min(each, share.bucket.rate.burst / share.#waiters.size);
    }
    return (1000 * each * this.#waiters.size) / this.bucket.rate.bytesPerSecond;
  }

  #deal(time: number): void {
    if (!this.#open) return;
    const granted: Waiter[] = [];
    while (this.#open) {
      const waiter = this.#next();
      const count = waiter.share.#charge(waiter, waiter.room);
      if (waiter.grant(count)) granted.push(waiter);
      if (waiter.room === 0) waiter.share.queue.remove(waiter);
      waiter.share.review(time);
    }
    for (const waiter of granted) waiter.wake(time);
  }

  #next(): Waiter {
    const first = this.queue.first!;
    return first instanceof Share ? first.#next() : first;
  }

  /**
   * Spends as much of `wanted` as makes one turn here and in every share above. Below the first
   * share where it has a rival, there are no turns to take.
   */
  #charge(member: Share | Waiter, wanted: number, hasRivalBelow = false): number {
    const { bucket, parent } = this;
    const hasRival = hasRivalBelow || this.queue.size > 1;
    const turn = bucket.offerTurn();
    let count = Math.min(wanted, hasRival ? turn : bucket.offer(1));
    if (parent) count = parent.#charge(this, count, hasRival);
    bucket.spend(count);
    this.queue.charge(member, Math.min(count, turn) / member.weight);
    return count;
  }
}
