/** The indexes that a buffer remembers. Most buffers need none, so this is made on first use. */
export class Marks {
  reader = 0;
  writer = 0;
  /** The last code point read, while it can be unread. */
  runeStart = -1;
  runeEnd = -1;
  /** How far the writer index had got before it was moved back. */
  written = 0;
  /** How far compaction has moved every index since these marks were made. */
  shifted = 0;

  /** Follows a compaction that dropped `count` bytes. */
  shift(count: number): void {
    this.reader = Math.max(0, this.reader - count);
    this.writer = Math.max(0, this.writer - count);
    this.runeStart = this.runeEnd = -1;
    this.written = 0;
    this.shifted += count;
  }

  clear(): void {
    this.reader = this.writer = 0;
    this.runeStart = this.runeEnd = -1;
  }
}
