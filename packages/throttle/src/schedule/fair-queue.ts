import { Heap, type HeapMember } from './heap.ts';

/** A member of a {@link FairQueue}. Only the queue should change its fields. */
export class QueueMember implements HeapMember {
  /**
   * Its virtual time: it rises by the bytes that it is served, divided by its weight. The lowest
   * goes next.
   */
  served = -1;
  /** Breaks ties in order of arrival. */
  arrival = 0;
  place = -1;
  /**
   * Its _head start_: the bytes that it lately took while nobody was queueing, and when it last
   * took some.
   */
  headStart = 0;
  headStartAt = 0;
}

/** After this many milliseconds without a byte, a new head start replaces the old one. */
const HEAD_START_GAP = 20;
/**
 * Each byte served is charged this many extra bytes, which come off the member's head start. Until
 * that is 0, the member gets a quarter of its fair part, and is not stopped.
 */
const HEAD_START_PENALTY = 3;

const isAhead = (a: QueueMember, b: QueueMember): boolean =>
  a.served < b.served || (a.served === b.served && a.arrival < b.arrival);

/** Self-clocked fair queueing: whoever has been served least is first. */
export class FairQueue<T extends QueueMember> {
  readonly #heap = new Heap<T>(isAhead);
  /** `served` of the last one to have had a turn. */
  #virtualTime = 0;
  #arrivals = 0;

  get size(): number {
    return this.#heap.size;
  }

  get first(): T | undefined {
    return this.#heap.first;
  }

  /**
   * Adds `member`, unless it is queued. It gains nothing by time outside the queue: if its virtual
   * time is behind the queue's, it restarts at the queue's plus `startLag`. Without that lag, a run
   * of newcomers would hold the virtual time still and starve the others.
   */
  add(member: T, startLag: number): void {
    if (member.place >= 0) return;
    if (member.served < this.#virtualTime) member.served = this.#virtualTime + startLag;
    member.arrival = this.#arrivals++;
    this.#heap.put(member);
  }

  remove(member: T): void {
    this.#heap.remove(member);
  }

  /** Counts a turn worth `amount` against `member`, which is first. */
  charge(member: T, amount: number): void {
    this.#virtualTime = Math.max(this.#virtualTime, member.served);
    const extra = Math.min(member.headStart, amount * HEAD_START_PENALTY);
    member.headStart -= extra;
    member.served += amount + extra;
    this.#heap.put(member);
  }

  /**
   * Adds `amount`, taken without queueing, to the head start of `member`, up to `most`. `charge`
   * later counts that against it, so that the first stream gains little by emptying the bucket.
   */
  noteHeadStart(member: T, amount: number, most: number, time: number): void {
    const earlier = time - member.headStartAt < HEAD_START_GAP ? member.headStart : 0;
    member.headStart = Math.min(earlier + amount, most);
    member.headStartAt = time;
  }

  /** Takes back part of a charge. */
  refund(member: T, amount: number): void {
    member.served -= amount;
    if (member.place >= 0) this.#heap.put(member);
  }
}
