import { type Bytes, type SourceReader, TimeoutError } from '@x/core';
import { nextTask, totalLength, type Turn } from '@x/core/internal';
import { LostDataError } from '../lost-data-error.ts';
import { LF } from '../text/line-ends.ts';

const CHUNKS_BETWEEN_BREAKS = 256;
/** The milliseconds without a byte after which a source counts as quiet. */
const QUIET_AFTER = 20;

/**
 * The chunks of a source, and what comes after them: its end, its error or a gap. These are held
 * as state and not thrown, so that whatever lies before them can still be parsed.
 */
export class ChunkFeed {
  readonly source: SourceReader;
  /** The next chunk is last. */
  readonly #chunks: Bytes[] = [];
  #failure: { readonly error: unknown } | undefined;
  #ended = false;
  #discarded = 0;
  #breakDue = false;
  #quiet: 'unknown' | 'asked' | 'yes' = 'unknown';
  #onDroppedLf: (() => void) | undefined;
  /** The size of the gap that comes next, or 0. */
  gap = 0;

  constructor(source: SourceReader) {
    this.source = source;
  }

  /** Once `next` has given nothing: whether waiting would be of no use. */
  get stopped(): boolean {
    return this.#ended || this.gap > 0 || this.#failure !== undefined;
  }

  /** The next chunk, if there is one at hand. `max` bounds what is taken from the source. */
  next(max: number): Bytes | undefined {
    if (this.#chunks.length === 0 && !this.stopped) {
      try {
        this.#accept(this.source.tryRead(max));
      } catch (error) {
        this.#fail(error);
      }
    }
    return this.#chunks.pop();
  }

  /**
   * Asked for each chunk by a step that discards them, which no limit bounds. If true, the step is
   * to give `undefined`, so that a source that is always ready does not starve its timeout.
   */
  needsBreak(): boolean {
    return (this.#breakDue = ++this.#discarded % CHUNKS_BETWEEN_BREAKS === 0);
  }

  /** Once `next` has given nothing: whether the source has paused. If not, `wait` finds that out. */
  isQuiet(): boolean {
    if (this.#quiet === 'unknown') this.#quiet = 'asked';
    return this.#quiet === 'yes';
  }

  /** Drops the source's next byte if that is an LF, and then calls `onDropped`. */
  dropNextLf(onDropped: () => void): void {
    if (this.gap === 0) this.#onDroppedLf = onDropped;
  }

  /** Waits until there is a chunk or the feed has stopped, or else takes the break that is due. */
  async wait({ signal }: Turn, max: number = Infinity): Promise<void> {
    if (this.#breakDue) {
      this.#breakDue = false;
      return nextTask();
    }
    const timeout = this.#quiet === 'asked' ? QUIET_AFTER : undefined;
    try {
      this.#accept(await this.source.read({ signal, max, timeout }));
    } catch (error) {
      if (signal.aborted && !(error instanceof LostDataError)) throw error;
      if (timeout && error instanceof TimeoutError && error.timeout === timeout)
        this.#quiet = 'yes';
      else this.#fail(error);
    }
  }

  /** Whether the source has ended. Throws its error, after which it is asked afresh. */
  checkEnded(): boolean {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
    return this.#ended;
  }

  unshift(chunk: Bytes): void {
    if (chunk.length > 0) this.#chunks.push(chunk);
  }

  /** Puts the chunks back into the source and lets go of it. Counts those it could not take. */
  async handBack(turn: Turn): Promise<number> {
    // A gap cannot be put back, and the bytes before it must not be joined to those after it.
    if (this.gap === 0) for (const chunk of this.#chunks.splice(0)) this.source.unread(chunk);
    this.#ended = false;
    this.#failure = this.#onDroppedLf = undefined;
    this.#quiet = 'unknown';
    return (await this.source.handBack(turn)) + totalLength(this.#chunks);
  }

  close(): Promise<void> {
    this.#chunks.length = 0;
    return this.source.close();
  }

  #accept(chunk: Bytes | null | undefined): void {
    if (chunk === null) this.#ended = true;
    if (!chunk) return;
    const onDroppedLf = this.#onDroppedLf;
    this.#onDroppedLf = undefined;
    this.#quiet = 'unknown';
    if (onDroppedLf && chunk[0] === LF) {
      onDroppedLf();
      if (chunk.length === 1) return;
      chunk = chunk.subarray(1);
    }
    // Bytes that were unread during the wait stay in front.
    this.#chunks.unshift(chunk);
  }

  #fail(error: unknown): void {
    if (error instanceof LostDataError && error.lost > 0) {
      this.gap = error.lost;
      this.#onDroppedLf = undefined;
    } else this.#failure = { error };
  }
}
