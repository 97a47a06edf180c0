import { Fifo, type FifoEntry, now } from '@x/core/internal';
import { type ExactRate, isSameRate, UNLIMITED } from '../rate.ts';
import { Bucket, TICK } from './bucket.ts';
import { WakeTimer, WakeUp } from './wake-timer.ts';
import { batching, type BurstGrowth } from './wake-batching.ts';
import { QueueMember, FairQueue } from './fair-queue.ts';
import { UnspentTokens } from './unspent-tokens.ts';
import type { Meter } from './meter.ts';

/** A stream, as the shares that it waits on see it. */
export interface Waiter extends QueueMember {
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
const MIN_SLACK = 10;
/** On an event loop that is always later than that, the slack follows, up to this. */
const MAX_SLACK = 250;
/** A long fill leaves no room in the bucket for lateness, so there the slack fades by this factor. */
const SLACK_DECAY = 0.9;
/** The most pieces that count as a head start: the default burst, as a larger one is meant to pay. */
const MAX_HEAD_START_PIECES = 4;
/** Reading the clock costs a third of passing a small chunk on. So many bytes may go without. */
const MAX_UNTIMED = 65_536;
/** A tab is run only by a bucket this full, on which it hardly shows. */
const MIN_TOKENS_FOR_UNTIMED = 16 * MAX_UNTIMED;
/** Among this many streams a longer fill would only mean more turns, and save no write. */
const MAX_BATCHED_WAITERS = 16;

/**
 * A node in a tree of limits: a bucket, and a queue of the streams and child shares that could use
 * its tokens now. A share that has none stays out of its parent's queue until its alarm rings.
 * The root deals tokens out, each turn to the first of every queue on the way down.
 */
export class Share extends QueueMember {
  /** How many there have been. */
  static made = 0;
  readonly serial: number = ++Share.made;
  /** Changes only after `retire`, and while nothing waits here. */
  parent: Share | undefined;
  /** The Throttle that it is behind, and the group that made that. */
  owner: object | undefined;
  expiry: object | undefined;
  background: Background | undefined;
  burstGrowth: BurstGrowth | undefined;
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
  #isReady = false;
  readonly #wakeUp = new WakeUp((time) => this.#onWakeUp(time));
  #slack = MIN_SLACK;
  /** The milliseconds of its rate that the shares above could pass at once, when it last woke. */
  #burstTimeAbove = 0;
  /** What may yet go on the tab, what is on it, and when bytes last passed by the clock. */
  #untimedRoom = 0;
  #untimed = 0;
  #passedAt = -Infinity;
  #reviewedAt = -Infinity;
  #unspent: UnspentTokens | undefined;
  #timer: WakeTimer | undefined;
  /** Set once it has retired. */
  #findSuccessor: (() => Share) | undefined;
  #successor: Share | undefined;

  constructor(rate: ExactRate, parent: Share | undefined) {
    super();
    this.parent = parent;
    if (parent) parent.hasUsers = true;
    this.bucket = new Bucket(rate, now());
  }

  /** One for the whole tree. */
  get unspent(): UnspentTokens {
    return this.parent?.unspent ?? (this.#unspent ??= new UnspentTokens());
  }

  /** Likewise. */
  get timer(): WakeTimer {
    return this.parent?.timer ?? (this.#timer ??= new WakeTimer((time) => this.#distribute(time)));
  }

  /** When bytes last passed or waited. */
  get usedAt(): number {
    return Math.max(this.#passedAt, this.#reviewedAt);
  }

  /** The share whose limit it stands for: itself, until it retires. */
  get current(): Share {
    if (!this.#findSuccessor) return this;
    this.follow();
    return this.#successor?.current ?? this;
  }

  get weight(): number {
    return this.ownWeight ?? Math.max(this.queue.size, 1);
  }

  /** How many tokens are worth a write, for a stream that wants more. */
  get leastPiece(): number {
    return this.#isBatched ? batching.leastPiece(this.bucket) : this.bucket.piece;
  }

  /** Whether it wakes with the crowd. A slow limit, whose piece is its whole burst, cannot wait. */
  get #isBatched(): boolean {
    const { piece, rate } = this.bucket;
    return batching.isActive && 2 * piece <= rate.burst && this.#waiters.size < MAX_BATCHED_WAITERS;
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
  retire(findSuccessor: () => Share): void {
    const time = now();
    this.#findSuccessor = findSuccessor;
    this.background?.retire();
    if (this.closed) return;
    if (this.#reviewedAt > -Infinity) this.unspent.reclaim(time);
    this.fill(time);
    this.bucket = new Bucket(UNLIMITED, time);
    this.ownWeight = undefined;
  }

  /** Puts each retired share from here up under its heir. Call it before tokens are asked for. */
  follow(): void {
    const hasSuccessor =
      this.#successor && (!this.#successor.#findSuccessor || this.#waiters.size > 0);
    if (this.#findSuccessor && !hasSuccessor && !this.closed) {
      try {
        this.parent = this.#successor = this.#findSuccessor();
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
    this.#untimedRoom = 0;
    if (this.#untimed === 0) return;
    this.bucket.spend(this.#untimed);
    this.meter?.add(this.#untimed, this.#passedAt);
    this.#untimed = 0;
  }

  /** Spends tokens that were free at `time`, here and above. If that comes fast, it opens a tab. */
  pass(member: Share | Waiter, count: number, time: number): void {
    const { bucket } = this;
    const { weight } = member;
    this.parent?.pass(this, count, time);
    bucket.spend(count);
    this.queue.noteHeadStart(
      member,
      count / weight,
      (MAX_HEAD_START_PIECES * bucket.piece) / weight,
      time,
    );
    const isRapid = time - this.#passedAt < 1;
    if (
      isRapid &&
      bucket.rate.burst >= MIN_TOKENS_FOR_UNTIMED &&
      bucket.offer(1) >= MIN_TOKENS_FOR_UNTIMED
    )
      this.#untimedRoom = MAX_UNTIMED;
    this.#passedAt = time;
  }

  /** Passes `count` bytes without the clock, if all shares on the way allow it. `fill` books them. */
  passUntimed(count: number): boolean {
    if (count > this.#untimedRoom || this.parent?.passUntimed(count) === false) return false;
    this.#untimedRoom -= count;
    this.#untimed += count;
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
    this.unspent.reclaim(time - this.#reviewedAt > TICK ? time : Infinity);
    this.fill(now());
    apply();
    this.wake();
  }

  close(cause: unknown): void {
    this.closed ??= { cause };
    const time = now();
    this.fill(time);
    while (this.#waiters.first) this.#waiters.first.wake(time);
    this.unspent.reclaim(Infinity);
  }

  /** Looks at the bucket now, without waiting for the alarm. */
  wake(): void {
    this.#stopSleeping();
    this.settle(now());
  }

  /** After a change here or below: brings the queues above up to date, and deals out what it can. */
  settle(time: number, startLag = 0): void {
    this.review(time, startLag);
    this.#root.#distribute(time);
  }

  get #root(): Share {
    return this.parent ? this.parent.#root : this;
  }

  /** Decides whether this share, and then each above it, belongs in its parent's queue. */
  review(time: number, startLag = 0): void {
    const { bucket, parent } = this;
    this.fill(time);
    this.#reviewedAt = time;
    if (this.paused || this.queue.size === 0) {
      this.#isReady = false;
      this.#stopSleeping();
    } else {
      // Once open it is drained. Once dry it is left until there is enough to be worth dealing out.
      const least = this.#isReady ? 1 : Math.min(this.#demand, this.leastPiece);
      this.#isReady = this.#wakeUp.wakeAt === Infinity && bucket.offer(least) > 0;
      if (!this.#isReady) this.#sleep(time);
    }
    if (!parent) return;
    if (this.#isReady) parent.queue.add(this, startLag / this.weight);
    else parent.queue.remove(this);
    parent.review(time, startLag);
  }

  #sleep(time: number): void {
    const { bucket } = this;
    const { wakeAt } = this.#wakeUp;
    if (wakeAt === Infinity) batching.join(time);
    if (this.burstGrowth)
      bucket.growBurst(batching.burstTimeFor(this.burstGrowth, this.#burstTimeAbove));
    let readyAt = Math.max(bucket.readyAt(this.#demand), time + TICK);
    if (this.#isBatched) {
      const batchAt = batching.wakeTime(bucket);
      readyAt = Math.max(readyAt, batchAt);
      // One that ran dry between two beats may be full before its next.
      this.#slack = Math.max(this.#slack, batchAt - bucket.timeOf(Infinity));
    }
    if (readyAt < wakeAt) this.timer.set(this.#wakeUp, readyAt);
  }

  #stopSleeping(): void {
    if (this.#wakeUp.wakeAt === Infinity) return;
    batching.leave();
    this.timer.set(this.#wakeUp, Infinity);
  }

  #onWakeUp(time: number): void {
    const { wakeAt } = this.#wakeUp;
    const lateness = time - wakeAt;
    this.#burstTimeAbove = this.#measureBurstTimeAbove();
    // So that a piece which is late is no larger for it. One that others hold up needs every token.
    const { bucket } = this;
    const nextWakeAt = batching.wakeTimeAfter(wakeAt, bucket);
    if (this.#isBatched && nextWakeAt - wakeAt <= this.#burstTimeAbove)
      bucket.defer(wakeAt, nextWakeAt, time);
    else bucket.stopDeferring();
    this.#stopSleeping();
    this.review(time);
    // Only from the next time on: one stall is not made up for by a rush.
    const remembered = batching.isActive ? this.#slack * SLACK_DECAY : 0;
    this.#slack = Math.min(Math.max(2 * lateness, remembered, MIN_SLACK), MAX_SLACK);
  }

  /** Its waiters' part of the tightest burst above. Before a deal, all who will want one are there. */
  #measureBurstTimeAbove(): number {
    let each = Infinity;
    for (let share = this.parent; share; share = share.parent) {
      each = Math.min(each, share.bucket.rate.burst / share.#waiters.size);
    }
    return (1000 * each * this.#waiters.size) / this.bucket.rate.bytesPerSecond;
  }

  #distribute(time: number): void {
    if (!this.#isReady) return;
    const granted: Waiter[] = [];
    while (this.#isReady) {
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
  #charge(member: Share | Waiter, wanted: number, isContendedBelow = false): number {
    const { bucket, parent } = this;
    const isContended = isContendedBelow || this.queue.size > 1;
    const turn = bucket.offerTurn();
    let count = Math.min(wanted, isContended ? turn : bucket.offer(1));
    if (parent) count = parent.#charge(this, count, isContended);
    bucket.spend(count);
    this.queue.charge(member, Math.min(count, turn) / member.weight);
    return count;
  }
}
