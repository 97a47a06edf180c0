import { nextTurn } from '@x/core/internal';

/** About the most that a kernel takes for a peer that has yet to read it. */
const SEND_BUFFER = 4 * 2 ** 20;

/** Follows a throttled connection as it catches up, for events that must not overtake its bytes. */
export class Lag {
  readonly #isHeld: () => boolean;
  #waiting: { readonly callback: () => void; readonly latestAt: number }[] = [];
  #sent = 0;
  #looking = false;

  constructor(isHeld: () => boolean) {
    this.#isHeld = isHeld;
  }

  /**
   * Calls back, in a later turn, once nothing is held and nothing more is being written. A
   * connection that never gets there may send as much as the kernel would have taken by now.
   */
  whenOver(callback: () => void): void {
    this.#waiting.push({ callback, latestAt: this.#sent + SEND_BUFFER });
    this.look(0);
  }

  /** Call it whenever bytes move, with the number that were `sent`. */
  look(sent: number): void {
    this.#sent += sent;
    if (this.#looking || this.#waiting.length === 0) return;
    this.#looking = true;
    // TLS hears of a finished write a turn later, and only then does the next one start.
    const sentBefore = this.#sent;
    nextTurn(() => nextTurn(() => this.#tell(this.#sent > sentBefore)));
  }

  #tell(isWriting: boolean): void {
    const isOver = !isWriting && !this.#isHeld();
    const due = this.#waiting.filter(({ latestAt }) => isOver || latestAt <= this.#sent);
    this.#waiting = this.#waiting.slice(due.length);
    this.#looking = false;
    if (isWriting) this.look(0);
    for (const { callback } of due) callback();
  }
}
