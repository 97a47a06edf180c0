import { type Bytes, type Source, type SourceReader, TimeoutError } from '@x/core';
import {
  Alarm,
  checkDuration,
  checkOptional,
  checkOptions,
  RelayReader,
  type Turn,
} from '@x/core/internal';
import { checkMinRate, type MinRate, type Rate, rateError, RateAllowance } from './min-rate.ts';
import { isDate, monotonicTime } from './monotonic-time.ts';
import { noop } from './noop.ts';

/** Options of {@link stallGuard}. Each limit is off unless it is given. */
export interface StallGuardOptions {
  /** Milliseconds that reads may wait without getting a byte. Fails with `kind: 'stall'`. */
  stallTimeout?: number | undefined;
  /** The least speed, over the time that reads wait. Fails with `kind: 'rate'`. */
  minRate?: MinRate | null | undefined;
  /**
   * When the whole source must have been read: milliseconds from now, or a `Date`. It runs whether
   * or not a read waits. From then on every read fails with `kind: 'deadline'`.
   */
  deadline?: number | Date | undefined;
  /** Closes the source when one of these limits fails a read. By default it stays open. */
  closeOnTimeout?: boolean | undefined;
}

/**
 * Reads `source`, and fails a read with `TimeoutError` when it stalls, is too slow or misses its
 * deadline. Time that the consumer spends between reads is never held against the source.
 *
 * A failed read loses nothing. After a stall or a low rate, the next read starts both afresh.
 *
 * @example
 * ```ts no-run
 * import { stallGuard } from '@x/idle-conn/stall';
 *
 * const response = await fetch('https://example.com/large');
 * await using body = stallGuard(response, { stallTimeout: 10_000 });
 * for await (const chunk of body) console.log(chunk.length);
 * ```
 */
export function stallGuard(source: Source, options: StallGuardOptions): SourceReader {
  checkOptions(options);
  const { stallTimeout = Infinity, minRate = null, deadline = Infinity } = options;
  const dated = isDate(deadline);
  return new StallGuard(source, {
    stallTimeout: checkDuration('stallTimeout', stallTimeout),
    minRate: checkMinRate(minRate),
    endsAt: dated
      ? monotonicTime('deadline', deadline)
      : performance.now() + checkDuration('deadline', deadline),
    duration: dated ? undefined : deadline,
    closeOnTimeout: checkOptional('closeOnTimeout', options.closeOnTimeout, 'boolean') ?? false,
  });
}

interface Settings {
  readonly stallTimeout: number;
  readonly minRate: Rate | null;
  readonly endsAt: number;
  readonly duration: number | undefined;
  readonly closeOnTimeout: boolean;
}

const EXPIRED = Symbol('expired');
/** The most extra milliseconds after a blocked event loop: a compressed body needs a few turns to come through. */
const CATCH_UP = 25;

class StallGuard extends RelayReader {
  readonly #settings: Settings;
  readonly #alarm = new Alarm(() => this.queue.interrupt(EXPIRED), {
    afterIo: true,
    keepAlive: true,
    catchUp: CATCH_UP,
  });
  #allowance: RateAllowance | null;
  /** Adds up over reads, so that a caller's own short timeouts do not hide a stall. */
  #stalledFor = 0;
  #ended = false;

  constructor(source: Source, settings: Settings) {
    super(source);
    this.#settings = settings;
    this.#allowance = settings.minRate && new RateAllowance(settings.minRate);
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    const { endsAt } = this.#settings;
    if (endsAt !== Infinity && !this.#ended && endsAt <= performance.now()) {
      throw this.#failWith(this.#deadlineError());
    }
    const chunk = this.source.tryRead(max);
    if (chunk !== undefined) this.#record(0, chunk);
    return chunk;
  }

  protected async nextChunk(max: number, { signal }: Turn): Promise<Bytes | null> {
    const { stallTimeout, endsAt } = this.#settings;
    const start = performance.now();
    const allowed = Math.min(
      stallTimeout - this.#stalledFor,
      this.#allowance?.remaining ?? Infinity,
    );
    this.#alarm.setAt(Math.min(start + allowed, endsAt));
    try {
      const chunk = await this.source.read({ signal, max });
      this.#record(performance.now() - start, chunk);
      return chunk;
    } catch (error) {
      this.#record(performance.now() - start, undefined);
      throw signal.reason === EXPIRED ? this.#failWith(this.#explain(start + allowed)) : error;
    } finally {
      this.#alarm.clear();
    }
  }

  /** The error for the limit that ran out first. */
  #explain(tooSlowAt: number): TimeoutError {
    const { stallTimeout, minRate, endsAt } = this.#settings;
    if (endsAt <= tooSlowAt) return this.#deadlineError();
    if (minRate && this.#allowance!.remaining < stallTimeout - this.#stalledFor) {
      return rateError('The source', minRate);
    }
    const message = `The source stalled: no byte came for ${stallTimeout} ms`;
    return new TimeoutError(message, { kind: 'stall', timeout: stallTimeout });
  }

  #record(waited: number, chunk: Bytes | null | undefined): void {
    this.#allowance?.record(waited, chunk?.length ?? 0);
    this.#stalledFor = chunk ? 0 : this.#stalledFor + waited;
    if (chunk === null) this.#ended = true;
  }

  #deadlineError(): TimeoutError {
    const details = { kind: 'deadline', timeout: this.#settings.duration } as const;
    return new TimeoutError('The source did not end by its deadline', details);
  }

  #failWith(error: TimeoutError): TimeoutError {
    const { minRate, closeOnTimeout } = this.#settings;
    this.#stalledFor = 0;
    this.#allowance = minRate && new RateAllowance(minRate);
    if (closeOnTimeout) this.closeBecause(error).catch(noop);
    return error;
  }
}
