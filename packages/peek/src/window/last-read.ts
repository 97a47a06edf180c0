import type { Bytes } from '@x/core';
import type { StreamWindow } from './stream-window.ts';

/** Keeps hold of the byte or code point just read, even if a peek moves the window on. */
export class LastRead {
  readonly #window: StreamWindow;
  #data: Bytes | undefined;
  #start = 0;
  #size = 0;
  #positionAfter = 0;

  constructor(window: StreamWindow) {
    this.#window = window;
  }

  /** Consumes `size` bytes. */
  consume(size: number): void {
    const window = this.#window;
    this.#data = window.data;
    this.#start = window.pos;
    this.#size = size;
    window.pos += size;
    this.#positionAfter = window.position;
  }

  /** Puts them back, unless more has been consumed since. */
  undo(): boolean {
    const window = this.#window;
    const data = this.#data;
    if (!data || window.position !== this.#positionAfter) return false;
    this.#data = undefined;
    const end = this.#start + this.#size;
    if (window.data === data && window.pos === end) window.pos = this.#start;
    else window.unshift(data.subarray(this.#start, end));
    return true;
  }

  forget(): void {
    this.#data = undefined;
  }
}
