const PAGE_SIZE = 2048;

interface Page {
  readonly bytes: Uint8Array;
  /** 1 for each of `bytes` that has come. */
  readonly present: Uint8Array;
}

/**
 * Bytes that came ahead of their turn, by their offset in the stream. Being in pages, they cost
 * time and memory by the range that they span, however many segments they came in.
 */
export class HeldBytes {
  readonly #pages = new Map<number, Page>();
  /** The offset after the last byte that was ever stored. */
  end = 0;

  /** Keeps those of `bytes` whose places are still empty. */
  store(offset: number, bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length;) {
      const page = this.#page(Math.floor((offset + from) / PAGE_SIZE));
      let at = (offset + from) % PAGE_SIZE;
      for (; at < PAGE_SIZE && from < bytes.length; at++, from++) {
        if (page.present[at] === 0) page.bytes[at] = bytes[from]!;
        page.present[at] = 1;
      }
    }
    this.end = Math.max(this.end, offset + bytes.length);
  }

  /** A view of some of the bytes that start right at `offset`, if any do. */
  runAt(offset: number): Uint8Array | undefined {
    const page = this.#pages.get(Math.floor(offset / PAGE_SIZE));
    const at = offset % PAGE_SIZE;
    if (!page?.present[at]) return undefined;
    const hole = page.present.indexOf(0, at);
    return page.bytes.subarray(at, hole < 0 ? PAGE_SIZE : hole);
  }

  /** The offset of the first byte from `offset` on, or `limit` if there is none before that. */
  firstFrom(offset: number, limit: number): number {
    const stop = Math.min(limit, this.end);
    for (let index = Math.floor(offset / PAGE_SIZE); index * PAGE_SIZE < stop; index++) {
      const pageStart = index * PAGE_SIZE;
      const at = this.#pages.get(index)?.present.indexOf(1, Math.max(offset - pageStart, 0)) ?? -1;
      if (at >= 0) return Math.min(pageStart + at, limit);
    }
    return limit;
  }

  /** Frees memory, now that the stream has moved on from `from` to `to`. */
  release(from: number, to: number): void {
    if (this.#pages.size === 0) return;
    if (to >= this.end) return this.#pages.clear();
    for (let index = Math.floor(from / PAGE_SIZE); (index + 1) * PAGE_SIZE <= to; index++) {
      this.#pages.delete(index);
    }
  }

  #page(index: number): Page {
    let page = this.#pages.get(index);
    if (!page) {
      page = { bytes: new Uint8Array(PAGE_SIZE), present: new Uint8Array(PAGE_SIZE) };
      this.#pages.set(index, page);
    }
    return page;
  }
}
