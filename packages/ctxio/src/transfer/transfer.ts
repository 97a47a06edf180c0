import { type Bytes, onAbort, type SourceReader, TimeoutError, type WaitOptions } from '@x/core';
import {
  awaitTeardown,
  checkCallback,
  checkDuration,
  checkLimit,
  checkWaitOptions,
  isInterruption,
  noop,
  onCancel,
  overLimit,
  throwIfCancelled,
  type Turn,
} from '@x/core/internal';
import { checkFlag } from '../check-flag.ts';
import { TimeSlice } from '../event-loop.ts';
import { SilenceAlarm } from '../silence-alarm.ts';
import { type Progress, ProgressMeter } from './progress.ts';

/** What `copy` and `readAll` both take. `timeout` is for the whole call. */
export interface TransferOptions extends WaitOptions {
  /**
   * Milliseconds without any progress, after which the call rejects with a `TimeoutError` of kind
   * `'stall'`. Default: no limit.
   */
  stallTimeout?: number | undefined;
  /**
   * A longer source is a `LimitError`, once exactly this many bytes have been moved.
   * Default: no limit for `copy`, 1 GiB for `readAll`.
   */
  maxBytes?: number | undefined;
  /** Called each time that bytes have moved. What it throws fails the call. */
  onProgress?: ((progress: Progress) => void) | undefined;
  /** On failure, hands the source back at the first byte not moved, instead of closing it. */
  preventCancel?: boolean | undefined;
}

/** Throws if an option is malformed. Comes first, so that a bad call touches no stream. */
export function checkTransferOptions(options: TransferOptions): void {
  checkWaitOptions(options);
  if (options.stallTimeout !== undefined) checkDuration('stallTimeout', options.stallTimeout);
  if (options.maxBytes !== undefined) checkLimit('maxBytes', options.maxBytes);
  checkCallback('onProgress', options.onProgress);
  checkFlag('preventCancel', options.preventCancel);
}

/** Takes bytes from the front of `chunk`, at least one, and says how many. */
type Consume = (chunk: Bytes) => Promise<number> | number;

/** One `copy` or `readAll`: its source, its clocks and its count. */
export class Transfer {
  /** For all that the call awaits. Aborts at its signal and at either timeout. */
  readonly turn: Turn;
  readonly #reader: SourceReader;
  readonly #options: TransferOptions;
  readonly #countField: 'bytesRead' | 'bytesWritten';
  readonly #controller = new AbortController();
  readonly #stall = new SilenceAlarm(() => this.#stalled());
  readonly #meter = new ProgressMeter();
  readonly #stopWatching: () => void;
  #moved = 0;
  /** Taken from the source, and not yet moved. */
  #inHand: Bytes | undefined;

  /** `countField` is where an error of ours gets the count. */
  constructor(
    reader: SourceReader,
    options: TransferOptions,
    countField: 'bytesRead' | 'bytesWritten',
  ) {
    this.#reader = reader;
    this.#options = options;
    this.#countField = countField;
    this.turn = { signal: this.#controller.signal };
    // Keeps the native listener on, which makes each wait on this private signal cheap.
    onAbort(this.turn.signal, noop);
    this.#stopWatching = onCancel(options, (reason) => this.#controller.abort(reason));
    this.restartStallClock();
  }

  /** Feeds `consume` until the source ends, and gives the count. */
  async run(consume: Consume): Promise<number> {
    const { maxBytes = Infinity, onProgress } = this.#options;
    const slice = new TimeSlice();
    for (;;) {
      if (slice.isOver) await slice.renew();
      throwIfCancelled(this.turn);
      let chunk = this.#inHand ?? this.#reader.tryRead();
      if (chunk === undefined) chunk = await this.#reader.read(this.turn);
      this.restartStallClock();
      if (chunk === null) return this.#moved;

      this.#inHand = chunk;
      const { length } = chunk;
      const room = maxBytes - this.#moved;
      if (room === 0) throw this.#counted(overLimit('The source', maxBytes, 'maxBytes'));
      let count = consume(length > room ? chunk.subarray(0, room) : chunk);
      if (typeof count !== 'number') count = await this.#countOf(count);
      this.#advance(count, length);
      onProgress?.(this.#meter.measure(this.#moved));
    }
  }

  restartStallClock(): void {
    const { stallTimeout } = this.#options;
    if (stallTimeout !== undefined) this.#stall.setIn(stallTimeout);
  }

  /** Stops the clocks. Call it however the transfer ends. */
  stop(): void {
    this.#stopWatching();
    this.#stall.clear();
  }

  /** Ends the transfer with `error`: gives it the count, and closes or hands back the source. */
  fail(error: unknown): Promise<void> {
    if (isInterruption(error)) this.#counted(error);
    if (this.#inHand && this.#options.preventCancel) this.#reader.unread(this.#inHand);
    const reader = this.#reader;
    return awaitTeardown(this.#options.preventCancel ? reader.handBack() : reader.close());
  }

  async #countOf(consuming: Promise<number>): Promise<number> {
    try {
      return await consuming;
    } catch (error) {
      if (isInterruption(error)) this.#advance(error.bytesWritten ?? 0, this.#inHand!.length);
      throw error;
    }
  }

  #advance(count: number, length: number): void {
    this.#moved += count;
    this.#inHand = count < length ? this.#inHand!.subarray(count) : undefined;
    this.restartStallClock();
  }

  #counted<E extends Error>(error: E): E {
    return Object.assign(error, { [this.#countField]: this.#moved });
  }

  #stalled(): void {
    const timeout = this.#options.stallTimeout;
    const message = `No bytes moved for ${timeout} ms`;
    this.#controller.abort(new TimeoutError(message, { kind: 'stall', timeout }));
  }
}
