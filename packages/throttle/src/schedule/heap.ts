/** What a {@link Heap} holds. */
export interface HeapMember {
  /** Its index in the heap, or -1. Only the heap changes it. */
  place: number;
}

/** A binary heap whose members can leave, or change their rank, wherever they are. */
export class Heap<T extends HeapMember> {
  readonly #members: T[] = [];
  readonly #isAhead: (a: T, b: T) => boolean;

  constructor(isAhead: (a: T, b: T) => boolean) {
    this.#isAhead = isAhead;
  }

  get size(): number {
    return this.#members.length;
  }

  get first(): T | undefined {
    return this.#members[0];
  }

  /** Adds `member`, or moves it after a change to its rank. */
  put(member: T): void {
    this.#settle(member, member.place < 0 ? this.#members.push(member) - 1 : member.place);
  }

  remove(member: T): void {
    const { place } = member;
    if (place < 0) return;
    member.place = -1;
    const last = this.#members.pop()!;
    if (last !== member) this.#settle(last, place);
  }

  /** Moves `member` from `place`, up or down, to where it belongs. */
  #settle(member: T, place: number): void {
    const members = this.#members;
    const isAhead = this.#isAhead;
    for (;;) {
      let next = (place - 1) >> 1;
      if (place === 0 || !isAhead(member, members[next]!)) {
        next = 2 * place + 1;
        if (next + 1 < members.length && isAhead(members[next + 1]!, members[next]!)) next++;
        if (next >= members.length || !isAhead(members[next]!, member)) break;
      }
      (members[place] = members[next]!).place = place;
      place = next;
    }
    (members[place] = member).place = place;
  }
}
