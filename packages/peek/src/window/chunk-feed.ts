import { type Bytes, type SourceReader, TimeoutError } from '@x/core';
import { isInterruption, TimeSlice, type Turn } from '@x/core/internal';
import { LostDataError } from './lost-data-error.ts';
import type { LateLf } from './late-lf.ts';
import { SEEK, type Seekable } from './seek.ts';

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
  /** What reported the last gap, if no byte has come since. */
  #gapError: LostDataError | undefined;
  #timeSlice: TimeSlice | undefined;
  /** When the source will count as quiet, unless a byte comes first. */
  #quietAt: number | undefined;
  #lateLf: LateLf | undefined;
  /** The size of the gap that comes next, or 0. */
  gap = 0;
  /**
   * Whether `next` gives nothing now and then, for `wait` to let timers run. A source that is always
   * ready would otherwise starve them. The clock is read for each chunk, never within one.
   */
  takesBreaks = false;
  /** When the next `wait` is to return even if nothing has come, on the clock of `performance.now()`. */
  wakeAt: number | undefined;

  constructor(source: SourceReader) {
    this.source = source;
  }

  /** Once `next` has given nothing: whether waiting would be of no use. */
  get stopped(): boolean {
    return this.#ended || this.gap > 0 || this.#failure !== undefined;
  }

  /** The next chunk, if there is one at hand. `max` bounds what is taken from the source. */
  next(max: number): Bytes | undefined {
    while (this.#chunks.length === 0 && !this.stopped) {
      if (this.takesBreaks && (this.#timeSlice ??= new TimeSlice()).isUp) break;
      try {
        const chunk = this.source.tryRead(this.#upToLateLf(max));
        if (chunk === undefined) break;
        this.#accept(chunk);
      } catch (error) {
        this.#fail(error);
      }
    }
    return this.#chunks.pop();
  }

  /** Passes over up to `max` bytes if the source can seek, and holds them all. Returns how many. */
  seek(max: number): number {
    if (this.#chunks.length > 0 || this.stopped || this.#lateLf) return 0;
    try {
      return (this.source as Partial<Seekable>)[SEEK]?.(max) ?? 0;
    } catch (error) {
      this.#fail(error);
      return 0;
    }
  }

  /** Counts the time to the next break afresh, from when the source is next asked. */
  postponeBreak(): void {
    this.#timeSlice = undefined;
  }

  /** For a call that cannot wait, and is to get whatever is at hand. */
  stopBreaks(): void {
    this.takesBreaks = false;
    this.postponeBreak();
  }

  /**
   * Once `next` has given nothing: whether the source has paused. That time adds up over calls. If
   * it has not, `wait` returns when it has.
   */
  isQuiet(): boolean {
    const time = performance.now();
    if (time >= (this.#quietAt ??= time + QUIET_AFTER)) return true;
    this.wakeAt = this.#quietAt;
    return false;
  }

  /** Hides `lateLf` if it comes next, starting with the bytes that are in the feed. */
  expect(lateLf: LateLf): void {
    if (this.#ended || this.gap > 0) return;
    this.#giveUpLateLf();
    this.#lateLf = lateLf;
    for (const chunk of this.#chunks.splice(0).reverse()) this.#accept(chunk);
  }

  /** Waits until there is a chunk or the feed has stopped, or else takes the break that is due. */
  async wait({ signal }: Turn, max: number = Infinity): Promise<void> {
    if (this.#timeSlice?.isUp) return this.#timeSlice.yield();
    const timeout =
      this.wakeAt === undefined ? undefined : Math.max(this.wakeAt - performance.now(), 0);
    this.wakeAt = undefined;
    try {
      this.#accept(await this.source.read({ signal, max: this.#upToLateLf(max), timeout }));
    } catch (error) {
      if (signal.aborted && !(error instanceof LostDataError)) throw error;
      const woken =
        timeout !== undefined && error instanceof TimeoutError && error.timeout === timeout;
      if (!woken) this.#fail(error);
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
    const lateLf = this.#lateLf;
    if (lateLf) {
      if (lateLf.undecided) this.source.unread(lateLf.undecided);
      lateLf.undecided = undefined;
      lateLf.ahead += this.#heldBytes();
    }
    // A gap cannot be put back, and the bytes before it must not be joined to those after it.
    if (this.gap === 0) for (const chunk of this.#chunks.splice(0)) this.source.unread(chunk);
    this.#ended = false;
    this.#failure = undefined;
    return (await this.source.handBack(turn)) + this.#heldBytes();
  }

  close(): Promise<void> {
    this.#chunks.length = 0;
    return this.source.close();
  }

  #heldBytes(): number {
    return this.#chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  }

  #upToLateLf(max: number): number {
    return this.#lateLf?.ahead ? Math.min(max, this.#lateLf.ahead) : max;
  }

  #accept(chunk: Bytes | null): void {
    if (chunk === null) {
      this.#ended = true;
      return this.#giveUpLateLf();
    }
    this.#quietAt = this.wakeAt = this.#gapError = undefined;
    const lateLf = this.#lateLf;
    if (lateLf?.ahead) lateLf.ahead -= chunk.length;
    else if (lateLf) {
      const shown = lateLf.decide(chunk);
      if (!shown) return;
      this.#lateLf = undefined;
      chunk = shown;
    }
    // Bytes that were unread during the wait stay in front.
    if (chunk.length > 0) this.#chunks.unshift(chunk);
  }

  #fail(error: unknown): void {
    if (!this.#isGap(error)) return void (this.#failure = { error });
    this.gap = error.lost;
    this.#gapError = error;
    this.#giveUpLateLf();
  }

  /** Nothing follows an error that a stream has failed with, or that a reader throws again. */
  #isGap(error: unknown): error is LostDataError {
    if (!(error instanceof LostDataError)) return false;
    return error.lost > 0 && error !== this.#gapError && isInterruption(error, LostDataError);
  }

  #giveUpLateLf(): void {
    if (this.#lateLf?.undecided) this.#chunks.unshift(this.#lateLf.undecided);
    this.#lateLf = undefined;
  }
}
