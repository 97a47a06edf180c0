import type { StreamWindow } from './stream-window.ts';

/** Remembers how far a search got, so that one over bytes that trickle in takes linear time. */
export class ScanMemo {
  readonly #window: StreamWindow;
  #search: unknown;
  #position = -1;
  #revision = 0;
  #scanned = 0;

  constructor(window: StreamWindow) {
    this.#window = window;
  }

  /** How many of the window's bytes are known not to start a match of `search`. */
  recall(search: unknown): number {
    const { position, revision } = this.#window;
    const same =
      position === this.#position && revision === this.#revision && search === this.#search;
    return same ? this.#scanned : 0;
  }

  remember(search: unknown, scanned: number): void {
    this.#search = search;
    this.#position = this.#window.position;
    this.#revision = this.#window.revision;
    this.#scanned = scanned;
  }
}
