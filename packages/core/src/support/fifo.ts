/** A place in a {@link Fifo}. */
export interface FifoEntry<T> {
  readonly value: T;
}

interface Link<T> extends FifoEntry<T> {
  previous: Link<T> | undefined;
  next: Link<T> | undefined;
  queued: boolean;
}

/**
 * A queue that can also be left from the middle, all in constant time. A `Set` is not that:
 * finding its first item walks over the deleted ones.
 */
export class Fifo<T> {
  #head: Link<T> | undefined;
  #tail: Link<T> | undefined;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** The oldest value, left in place. */
  get first(): T | undefined {
    return this.#head?.value;
  }

  push(value: T): FifoEntry<T> {
    const link: Link<T> = { value, previous: this.#tail, next: undefined, queued: true };
    if (this.#tail) this.#tail.next = link;
    else this.#head = link;
    this.#tail = link;
    this.#size++;
    return link;
  }

  shift(): T | undefined {
    const head = this.#head;
    if (head) this.remove(head);
    return head?.value;
  }

  /** Returns false if `entry` had already left. */
  remove(entry: FifoEntry<T>): boolean {
    const link = entry as Link<T>;
    if (!link.queued) return false;
    if (link.previous) link.previous.next = link.next;
    else this.#head = link.next;
    if (link.next) link.next.previous = link.previous;
    else this.#tail = link.previous;
    link.previous = link.next = undefined;
    link.queued = false;
    this.#size--;
    return true;
  }
}
