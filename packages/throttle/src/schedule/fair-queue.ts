import { Heap, type HeapMember } from './heap.ts';

/** One who competes in a {@link FairQueue}. The fields are the queue's own. */
export class Competitor implements HeapMember {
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
const RUSH_GAP = 20;
/** A head start is worked off at this much extra for each turn: slowly enough to stall nobody. */
const SURCHARGE = 3;

const isAhead = (a: Competitor, b: Competitor): boolean =>
  a.served < b.served || (a.served === b.served && a.arrival < b.arrival);

/** Self-clocked fair queueing: whoever has been served least is first. */
export class FairQueue<T extends Competitor> {
  readonly #heap = new Heap<T>(isAhead);
  /** `served` of the last one to have had a turn. */
  #clock = 0;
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
  add(member: T, handicap: number): void {
    if (member.place >= 0) return;
    if (member.served < this.#clock) member.served = this.#clock + handicap;
    member.arrival = this.#arrivals++;
    this.#heap.put(member);
  }

  remove(member: T): void {
    this.#heap.remove(member);
  }

  /** Counts a turn worth `amount` against `member`, which is first. */
  charge(member: T, amount: number): void {
    this.#clock = Math.max(this.#clock, member.served);
    const extra = Math.min(member.headStart, amount * SURCHARGE);
    member.headStart -= extra;
    member.served += amount + extra;
    this.#heap.put(member);
  }

  /** Remembers up to `most` of what `member` got without queueing, so that being first pays little. */
  noteHeadStart(member: T, amount: number, most: number, time: number): void {
    const earlier = time - member.headStartAt < RUSH_GAP ? member.headStart : 0;
    member.headStart = Math.min(earlier + amount, most);
    member.headStartAt = time;
  }

  /** Takes back part of a charge. */
  refund(member: T, amount: number): void {
    member.served -= amount;
    if (member.place >= 0) this.#heap.put(member);
  }
}
