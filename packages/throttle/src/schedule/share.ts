import { Fifo, type FifoEntry } from '@x/core/internal';
import { type ExactRate, isSameRate } from '../rate.ts';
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

/** Background work for a share, such as calls to Redis. */
export interface Background {
  /** Whether something would be lost if it stopped now. */
  readonly isBusy: boolean;
  retire(): void;
}

/** Passes a forgotten key's bytes on to the key's next share. */
export interface Retirement {
  readonly successor: Share | undefined;
  /** Makes sure that the retired share is a child of the key's present one. */
  link(): void;
}

/** Each is called whenever any Throttle is paused. */
export const pauseListeners: Set<() => void> = /* @__PURE__ */ new Set();

/**
 * A bucket that streams wait for may fill past its burst by some milliseconds' worth, its _slack_,
 * so that a late timer costs them nothing. This is the least slack.
 */
const MIN_SLACK = 10;
/** The slack grows to twice the last wake-up's lateness, up to this. */
const MAX_SLACK = 250;
/**
 * While wake-ups are batched, a bucket is nearly full when it wakes, and any lateness needs slack.
 * So slack is then kept from one wake-up to the next, shrinking by this factor.
 */
const SLACK_DECAY = 0.9;
/**
 * The most pieces that count as a head start in the fair queue. Four make the default burst: a user
 * who sets a larger one wants the first stream to benefit from it.
 */
const MAX_HEAD_START_PIECES = 4;
/**
 * Reading the clock is a third of the cost of passing a small chunk. So this many bytes may pass
 * between two reads.
 */
const MAX_UNTIMED = 65_536;
/**
 * Skip clock reads only when the bucket is this full, so that the bytes not yet taken from it
 * hardly matter.
 */
const MIN_TOKENS_FOR_UNTIMED = 16 * MAX_UNTIMED;

/**
 * One limit, in a tree of limits. Bytes need tokens from their own share and from each share above
 * it. A share has a bucket, and a fair queue of the streams and child shares that could use its
 * tokens now. One whose bucket is empty _sleeps_: it leaves its parent's queue until its wake-up.
 * The root gives tokens out turn by turn, each to the stream that is first in every queue on the
 * way down.
 */
export class Share extends QueueMember {
  /**
   * How many have been made. By `serial`, a group tells whether its factory made a share just now.
   */
  static made = 0;
  readonly serial: number = ++Share.made;
  /** Changes only once it has retired, and while nothing waits here. */
  parent: Share | undefined;
  /** The public Throttle that it implements, if any. */
  owner: object | undefined;
  /** The `KeyExpiry` of the group that made it, if one did. */
  expiry: object | undefined;
  background: Background | undefined;
  /** Set if its default burst may grow while wake-ups are batched. */
  burstGrowth: BurstGrowth | undefined;
  readonly queue: FairQueue<Share | Waiter> = new FairQueue();
  bucket: Bucket;
  meter: Meter | undefined;
  /**
   * Its weight against its siblings. Without one, its weight is the number of members in its queue.
   */
  ownWeight: number | undefined = 1;
  /** Whether a stream or a child share has ever been attached to it, and so still might be. */
  hasUsers = false;
  paused = false;
  closed: { readonly cause: unknown } | undefined;
  /** Set once its group has forgotten its key. */
  retirement: Retirement | undefined;
  /** When bytes last passed with a read of the clock, and when `review` last ran. */
  passedAt: number = -Infinity;
  reviewedAt: number = -Infinity;
  /** All streams that wait here or below. `#demand` is the bytes that they wait for. */
  readonly waiters: Fifo<Waiter> = new Fifo();
  #demand = 0;
  /** Whether it has both tokens and someone to give them to. */
  #isReady = false;
  readonly #wakeUp = new WakeUp((time) => this.#onWakeUp(time));
  #slack = MIN_SLACK;
  /** What `#measureBurstTimeAbove` gave at the last wake-up. */
  #burstTimeAbove = 0;
  /** How many more bytes may pass without a read of the clock. */
  #untimedRoom = 0;
  /** The bytes that passed without a read of the clock, and are yet to be taken from the bucket. */
  #untimed = 0;
  #unspent: UnspentTokens | undefined;
  #timer: WakeTimer | undefined;

  constructor(rate: ExactRate, parent: Share | undefined) {
    super();
    this.parent = parent;
    if (parent) parent.hasUsers = true;
    this.bucket = new Bucket(rate, performance.now());
  }

  /** One for the whole tree. */
  get unspent(): UnspentTokens {
    return this.parent?.unspent ?? (this.#unspent ??= new UnspentTokens());
  }

  /** Also one for the whole tree. */
  get timer(): WakeTimer {
    return this.parent?.timer ?? (this.#timer ??= new WakeTimer((time) => this.#distribute(time)));
  }

  /** The share whose limit applies: itself, or its successor once it has retired. */
  get current(): Share {
    if (!this.retirement) return this;
    this.linkToSuccessor();
    return this.retirement.successor?.current ?? this;
  }

  get weight(): number {
    return this.ownWeight ?? Math.max(this.queue.size, 1);
  }

  /** How many more bytes its own quota lets pass. `Flow#overdraw` can take it below 0. */
  get quotaLeft(): number {
    const { meter } = this;
    return meter ? meter.quota - meter.usedEarlier - meter.total - this.#untimed : Infinity;
  }

  /** The fewest tokens that are worth a write, for a stream that wants more. */
  get minPiece(): number {
    return this.#isBatched ? batching.minPiece(this.bucket) : this.bucket.piece;
  }

  /**
   * Whether its wake-ups are batched. Not if its burst is under two pieces, as it could not fill
   * for longer.
   */
  get #isBatched(): boolean {
    const { piece, rate } = this.bucket;
    return batching.isActive && 2 * piece <= rate.burst;
  }

  /**
   * Makes each retired share from here up a child of its successor. Call it before tokens are asked
   * for.
   */
  linkToSuccessor(): void {
    this.retirement?.link();
    this.parent?.linkToSuccessor();
  }

  /** Brings the bucket up to `time`. It gets its slack only while streams wait. */
  fill(time: number): void {
    this.bucket.fill(time, this.waiters.size > 0 && !this.paused ? this.#slack : 0);
    this.#untimedRoom = 0;
    if (this.#untimed === 0) return;
    this.bucket.spend(this.#untimed);
    this.meter?.add(this.#untimed, this.passedAt);
    this.#untimed = 0;
  }

  /**
   * Spends tokens without queueing, here and above. If calls come less than a millisecond apart,
   * and the bucket is full enough, it allows {@link passUntimed}.
   */
  pass(member: Share | Waiter, count: number, time: number): void {
    const { bucket } = this;
    const { weight } = member;
    this.parent?.pass(this, count, time);
    bucket.spend(count);
    const mostHeadStart = MAX_HEAD_START_PIECES * bucket.piece;
    this.queue.noteHeadStart(member, count / weight, mostHeadStart / weight, time);
    const isRapid = time - this.passedAt < 1;
    if (isRapid && Math.min(bucket.rate.burst, bucket.offer(1)) >= MIN_TOKENS_FOR_UNTIMED) {
      this.#untimedRoom = Math.min(MAX_UNTIMED, this.quotaLeft);
    }
    this.passedAt = time;
  }

  /**
   * Passes `count` bytes without a read of the clock, if this share and all above allow it. The
   * next `fill` takes them from the bucket.
   */
  passUntimed(count: number): boolean {
    if (count > this.#untimedRoom || this.parent?.passUntimed(count) === false) return false;
    this.#untimedRoom -= count;
    this.#untimed += count;
    return true;
  }

  /** Notes that `waiter` has begun to wait for `count` bytes. Follow it with `review`. */
  enter(waiter: Waiter, count: number): FifoEntry<Waiter> {
    this.#demand += count;
    return this.waiters.push(waiter);
  }

  leave(entry: FifoEntry<Waiter>, count: number): void {
    this.waiters.remove(entry);
    this.#demand = this.waiters.size > 0 ? this.#demand - count : 0;
  }

  setRate(rate: ExactRate): void {
    const { given } = this.bucket;
    // A change may take back the whole tree's unspent tokens, and some apps set the same rate for
    // each request.
    if (isSameRate(given, rate) && given.isBurstFree === rate.isBurstFree) return;
    this.change(() => this.bucket.setRate(rate));
  }

  /** Makes a change to the limit, which then applies at once to those who wait. */
  change(apply: () => void): void {
    const time = performance.now();
    // Credit that this share granted under the old limit must come back. If it granted none in the
    // last tick, the credit that is not yet due is another share's, and may stay.
    this.unspent.reclaim(time - this.reviewedAt > TICK ? time : Infinity);
    this.fill(performance.now());
    apply();
    this.wake();
  }

  close(cause: unknown): void {
    this.closed ??= { cause };
    this.wakeWaiters();
  }

  /** Has every stream that waits here or below try again, and so fail if it may pass no more. */
  wakeWaiters(): void {
    const time = performance.now();
    this.fill(time);
    while (this.waiters.first) this.waiters.first.wake(time);
    this.unspent.reclaim(Infinity);
  }

  /** Checks the bucket now, without waiting for its wake-up. */
  wake(): void {
    this.#stopSleeping();
    this.settle(performance.now());
  }

  /**
   * After a change here or below: brings the queues above up to date, and gives out what tokens it
   * can.
   */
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
    this.reviewedAt = time;
    if (this.paused || this.queue.size === 0) {
      this.#isReady = false;
      this.#stopSleeping();
    } else {
      // A ready share stays so until its bucket is empty. An empty one sleeps until it has a
      // worthwhile piece.
      const least = this.#isReady ? 1 : Math.min(this.#demand, this.minPiece);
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
      // A bucket that emptied between two batched wake-ups may be full before the next, and must
      // lose nothing.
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
    // Deferring keeps a late piece from being larger. Not if a share above is the bottleneck: this
    // one is then served late anyway, and needs every token.
    const { bucket } = this;
    const nextWakeAt = batching.wakeTimeAfter(wakeAt, bucket);
    if (this.#isBatched && nextWakeAt - wakeAt <= this.#burstTimeAbove)
      bucket.defer(wakeAt, nextWakeAt, time);
    else bucket.stopDeferring();
    this.#stopSleeping();
    this.review(time);
    // The new slack applies from the next wake-up on, so that a single stall is not followed by a
    // rush of bytes.
    const remembered = batching.isActive ? this.#slack * SLACK_DECAY : 0;
    this.#slack = Math.min(Math.max(2 * lateness, remembered, MIN_SLACK), MAX_SLACK);
  }

  /**
   * How many milliseconds of its rate the shares above could pass at once: its waiters' part of the
   * burst that has the least for each waiter. Call it before tokens are given out, when all waiters
   * are counted.
   */
  #measureBurstTimeAbove(): number {
    let perWaiter = Infinity;
    for (let share = this.parent; share; share = share.parent) {
      perWaiter = Math.min(perWaiter, share.bucket.rate.burst / share.waiters.size);
    }
    return (1000 * perWaiter * this.waiters.size) / this.bucket.rate.bytesPerSecond;
  }

  /**
   * On the root: gives out turns until tokens or waiters run out, and then wakes those that got
   * some.
   */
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
   * Spends as much of `wanted` as makes one turn, here and in every share above. A share limits it
   * to a turn only if there is a queue of two or more, here or below.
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
