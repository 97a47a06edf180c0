import { Heap, type HeapMember } from './heap.ts';

/** One who competes in a {@link FairQueue}. The fields are the queue's own. */
export class QueueMember implements HeapMember {
  /** The bytes it has been served, by weight, on the queue's scale. The lowest goes next. */
  served = -1;
  /** Breaks ties in order of arrival. */
  arrival = 0;
  place = -1;
  /** What it got in one rush while nobody was queueing, and when that ended. */
  headStart = 0;
  headStartAt = 0;
}

/** Milliseconds without a byte that end a rush. */
const HEAD_START_GAP = 20;
/** A head start is worked off at this much extra for each turn: slowly enough to stall nobody. */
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
   * One who has been away has saved nothing up. It starts `handicap` behind the clock, or a run of
   * newcomers would keep the clock still and starve those who were there.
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

  /** Remembers up to `most` of what `member` got without queueing, so that being first pays little. */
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
