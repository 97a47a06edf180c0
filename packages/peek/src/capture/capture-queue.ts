import type { Bytes, WaitOptions } from '@x/core';
import {
  Alarm,
  checkInteger,
  checkLimit,
  checkOptional,
  checkOptions,
  closedError,
  Fifo,
  isInterruption,
  nextTurn,
  passThrough,
  PollingReader,
  throwIfCancelled,
  waitFor,
} from '@x/core/internal';
import { LostDataError } from '../window/lost-data-error.ts';
import { DEFAULT_LIMIT } from '../default-limit.ts';

/** How a captured stream buffers, and what it does at a gap. */
export interface CaptureQueueOptions {
  /** Whether a gap is a `LostDataError`. If not, it is passed over. Default `true`. */
  lossErrors?: boolean | undefined;
  /** A push waits while more unread bytes than this are queued. Default 1 MiB. */
  highWaterMark?: number | undefined;
  /**
   * The most bytes to queue while the producer cannot be held back: because it does not await its
   * pushes or cancels them, or because the consumer waits on the other side of a connection. What comes past it is
   * recorded as lost. Default 64 MiB.
   */
  maxBuffered?: number | undefined;
}

const DEFAULT_HIGH_WATER_MARK = 1_048_576;
/** Small pushes share arrays of up to this size, so that their count costs no memory. */
const SLAB_SIZE = 65_536;
/** A generous guess at the memory of a piece, which matters where gaps cut data into many. */
const PIECE_COST = 512;

/** `length` bytes at the front of `slab`, or a gap of that size. */
interface Piece {
  readonly slab: Bytes | undefined;
  length: number;
}

/** Data and gaps, pushed at one end and read at the other. A gap is thrown once. */
export class CaptureQueue extends PollingReader {
  /** The other direction of the same connection. */
  partner: CaptureQueue | undefined;
  readonly #lossErrors: boolean;
  readonly #highWaterMark: number;
  readonly #maxBuffered: number;
  /** Past this many, data is recorded as lost. The producer is held back at half of it. */
  readonly #maxPieces: number;
  readonly #pieces = new Fifo<Piece>();
  readonly #waitingPushes = new Fifo<() => void>();
  readonly #withholding = new Alarm(() => this.#claimWithheld(), { keepAlive: true });
  #releaseWithheld: (() => void) | undefined;
  /** From when a push has to wait until there is room, whether or not that push still waits. */
  #owedWait = false;
  #last: Piece | undefined;
  #queued = 0;
  #ending: { readonly error: unknown } | 'clean' | undefined;

  constructor(options: CaptureQueueOptions) {
    super();
    checkOptions(options);
    const {
      lossErrors = true,
      highWaterMark = DEFAULT_HIGH_WATER_MARK,
      maxBuffered = DEFAULT_LIMIT,
    } = options;
    this.#lossErrors = checkOptional('lossErrors', lossErrors, 'boolean') ?? false;
    this.#maxBuffered = checkLimit('maxBuffered', maxBuffered);
    this.#maxPieces = Math.max(maxBuffered, DEFAULT_LIMIT) / PIECE_COST;
    this.#highWaterMark = Math.min(checkLimit('highWaterMark', highWaterMark), maxBuffered);
  }

  get ended(): boolean {
    return this.#ending !== undefined;
  }

  throwIfEnded(): void {
    if (this.#ending === undefined) return;
    throw closedError('captured stream', this.#ending === 'clean' ? undefined : this.#ending.error);
  }

  /** Queues a copy of `bytes`. */
  add(bytes: Uint8Array): void {
    if (this.queue.closed) return;
    const unchecked = this.#owedWait || this.#partnerStarves();
    const room = unchecked ? Math.max(this.#maxBuffered - this.#queued, 0) : Infinity;
    const kept = this.#pieces.size < this.#maxPieces ? Math.min(bytes.length, room) : 0;
    if (kept > 0) {
      const piece = this.#pieceWithRoom(kept);
      piece.slab!.set(bytes.subarray(0, kept), piece.length);
      piece.length += kept;
      this.#queued += kept;
      this.pollSoon();
    }
    this.addGap(bytes.length - kept);
  }

  addGap(length: number): void {
    if (checkInteger('length', length) === 0 || !this.#lossErrors || this.queue.closed) return;
    if (this.#last && !this.#last.slab) this.#last.length += length;
    else this.#append({ slab: undefined, length });
    this.pollSoon();
  }

  /**
   * Says that the producer has bytes which `release` would add. That is called once: by the next
   * read that finds nothing, or after `delay` if one waits already.
   */
  withhold(release: () => void, delay: number): void {
    this.#releaseWithheld = release;
    if (this.expecting) this.#withholding.setAt(performance.now() + delay);
  }

  /** Calls `add`, which is to queue what came of `size` bytes, then holds the producer back. */
  async push(size: number, options: WaitOptions | undefined, add: () => void): Promise<void> {
    let bytesWritten = 0;
    try {
      throwIfCancelled(options);
      this.throwIfEnded();
      add();
      bytesWritten = size;
      if (this.#holdsProducer()) await this.#waitForRoom(options);
      else if (this.queue.mustYield()) await nextTurn();
    } catch (error) {
      if (isInterruption(error)) error.bytesWritten = bytesWritten;
      throw error;
    }
  }

  /** Ends the stream after what is queued: cleanly, or with `failure`. Only the first call counts. */
  end(failure?: { readonly error: unknown }): void {
    this.#ending ??= failure ?? 'clean';
    this.pollSoon();
    this.#releaseProducer();
  }

  protected override pollChunk(): Bytes | null | undefined {
    if (this.#pieces.size === 0) this.#claimWithheld();
    const piece = this.#pieces.shift();
    if (!piece) {
      if (typeof this.#ending === 'object') throw passThrough(this.#ending.error);
      return this.#ending && null;
    }
    if (piece === this.#last) this.#last = undefined;
    const { slab, length } = piece;
    if (!slab) throw new LostDataError(`${length} bytes were lost`, { lost: length });
    this.#queued -= length;
    this.#releaseProducer();
    return slab.subarray(0, length);
  }

  protected override expectChunk(): void {
    if (this.partner) this.partner.#releaseProducer();
  }

  protected override stopExpectingChunk(): void {
    this.#withholding.clear();
  }

  protected override handBackSource(): number {
    return this.#queued;
  }

  protected override closeSource(): void {
    while (this.#pieces.shift());
    this.#last = undefined;
    this.#queued = 0;
    this.#releaseProducer();
  }

  #claimWithheld(): void {
    const release = this.#releaseWithheld;
    this.#releaseWithheld = undefined;
    release?.();
  }

  #holdsProducer(): boolean {
    const full = this.#queued > this.#highWaterMark || this.#pieces.size > this.#maxPieces / 2;
    return full && !this.#partnerStarves() && !this.#ending;
  }

  #waitForRoom(options: WaitOptions | undefined): Promise<void> {
    this.#owedWait = true;
    return waitFor<void>(options, (resolve) => {
      const place = this.#waitingPushes.push(resolve);
      return () => void this.#waitingPushes.remove(place);
    });
  }

  #releaseProducer(): void {
    if (this.#holdsProducer()) return;
    this.#owedWait = false;
    for (let wake; (wake = this.#waitingPushes.shift());) wake();
  }

  /** Whether the consumer waits for the other side, so that holding the producer would deadlock. */
  #partnerStarves(): boolean {
    const { partner } = this;
    if (!partner) return false;
    return partner.expecting && partner.#pieces.size === 0 && !partner.#ending;
  }

  #pieceWithRoom(size: number): Piece {
    const last = this.#last;
    if (last?.slab && last.length + size <= last.slab.length) return last;
    const capacity = Math.max(size, Math.min(2 * (last?.slab?.length ?? 0), SLAB_SIZE));
    return this.#append({ slab: new Uint8Array(capacity), length: 0 });
  }

  #append(piece: Piece): Piece {
    this.#pieces.push(piece);
    return (this.#last = piece);
  }
}
