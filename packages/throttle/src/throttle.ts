/// <reference lib="esnext.disposable" preserve="true" />
import type { Bytes, Sink, SinkWriter, Source, SourceReader, WaitOptions } from '@x/core';
import {
  badNumber,
  checkInteger,
  checkLimit,
  checkOptions,
  closedError,
  SerialQueue,
  type Turn,
} from '@x/core/internal';
import { checkRate, type Rate } from './rate.ts';
import { Flow } from './schedule/flow.ts';
import { Meter } from './schedule/meter.ts';
import { pauseListeners, Share } from './schedule/share.ts';
import { registerShare, shareOf } from './share-of.ts';
import { ThrottledReader } from './throttled-reader.ts';
import { throttledTransform } from './throttled-transform.ts';
import { ThrottledWriter } from './throttled-writer.ts';

/** Options of a {@link Throttle}. */
export interface ThrottleOptions {
  /** From 1 to `Infinity`. It may be left out only under a `parent`, whose limit is then the only one. */
  bytesPerSecond?: number | undefined;
  /** See {@link Rate.burst}. */
  burst?: number | undefined;
  /** Refuses, now and in `setRate`, a burst of more than this many seconds of the rate. */
  maxBurstRatio?: number | undefined;
  /** A throttle that all bytes must pass as well. */
  parent?: Throttle | undefined;
  /** Its part of a busy parent, against the parent's other children and streams. Default 1, as a stream's. */
  weight?: number | undefined;
  /** How many bytes may pass in all, its children's included. Later ones fail with a `LimitError`. */
  quota?: number | undefined;
}

const LEAST_WEIGHT = 0.001;

/**
 * A limit on bandwidth: a token bucket that any number of streams share equally, whatever their
 * chunk sizes. It has a timer only while bytes wait. Disposal closes it.
 *
 * @example
 * ```ts
 * import { Throttle } from '@x/throttle';
 *
 * const throttle = new Throttle({ bytesPerSecond: 1_000_000 });
 * for await (const piece of throttle.reader(new Uint8Array(50_000))) console.log(piece.length);
 * ```
 */
export class Throttle implements Disposable {
  readonly #own: Share;
  readonly #meter = new Meter();
  readonly #maxBurstRatio: number;
  #takes: { readonly queue: SerialQueue; readonly flow: Flow } | undefined;

  constructor(options: ThrottleOptions) {
    checkOptions(options);
    const { parent, burst, maxBurstRatio = Infinity, weight = 1, quota = Infinity } = options;
    const { bytesPerSecond = parent && Infinity } = options;
    if (options.bytesPerSecond === undefined && ('read' in options || 'write' in options)) {
      throw new TypeError('A Throttle takes { bytesPerSecond }, and not { read, write }');
    }
    if (typeof maxBurstRatio !== 'number' || !(maxBurstRatio > 0)) {
      throw badNumber('maxBurstRatio', 'a number above 0', maxBurstRatio);
    }
    const parentShare = parent === undefined ? undefined : shareOf(parent, 'parent');
    const rate = checkRate({ bytesPerSecond: bytesPerSecond!, burst }, maxBurstRatio);
    this.#maxBurstRatio = maxBurstRatio;
    this.#meter.quota = checkLimit('quota', quota);
    this.#own = new Share(rate, parentShare);
    this.#own.meter = this.#meter;
    this.#own.ownWeight = checkWeight(weight);
    registerShare(this, this.#own);
  }

  /** Where its settings are: with the key's next Throttle, once a group has forgotten this one. */
  get #share(): Share {
    return this.#own.current;
  }

  /** The limit in force. */
  get bytesPerSecond(): number {
    return this.#share.bucket.rate.bytesPerSecond;
  }

  /** The burst in force. */
  get burst(): number {
    return this.#share.bucket.rate.burst;
  }

  /** Its part of a busy parent. */
  get weight(): number {
    return this.#share.weight;
  }

  /** Whether it was paused itself, whatever its parent is. */
  get paused(): boolean {
    return this.#share.paused;
  }

  /** How many bytes may pass in all: `Infinity` without a quota. */
  get quota(): number {
    return this.#share.meter!.quota;
  }

  /** How many more bytes its own quota lets pass, whatever its parent's does. */
  get quotaLeft(): number {
    return Math.max(this.#share.quotaLeft, 0);
  }

  /** All bytes that have passed, those of its children included. */
  get bytesPassed(): number {
    this.#own.fill(performance.now());
    return this.#meter.total;
  }

  /** The bytes that passed in the last second. */
  get currentRate(): number {
    const time = performance.now();
    this.#own.fill(time);
    return this.#meter.rate(time);
  }

  /**
   * Replaces both rate and burst, at once, also for bytes that are waiting. A `burst` that is left
   * out becomes the default for the new rate. If it throws, the old limits stay.
   */
  setRate(rate: Rate): void {
    const checked = checkRate(rate, this.#maxBurstRatio);
    if (this.#share.closed) throw closedError('throttle', this.#share.closed.cause);
    this.#share.setRate(checked);
  }

  /**
   * Replaces the quota, at once. The bytes that have passed count against the new one too, so
   * `setQuota(throttle.quota + more)` adds to it.
   *
   * In a `ThrottleGroup` with a function and `onUsage`, it lasts only until the key is forgotten, after
   * a quiet second. The function then sets the quota again, so change what that reads too.
   */
  setQuota(quota: number): void {
    this.#share.meter!.quota = checkLimit('quota', quota);
    this.#share.wakeWaiters();
  }

  /** Changes its part of a busy parent. */
  setWeight(weight: number): void {
    this.#share.ownWeight = checkWeight(weight);
  }

  /** Lets no byte pass, here or in its children, until `resume`. */
  pause(): void {
    this.#share.change(() => (this.#share.paused = true));
    for (const listener of pauseListeners) listener();
  }

  /** Ends a pause, which has earned one burst at most. */
  resume(): void {
    this.#share.change(() => (this.#share.paused = false));
  }

  /**
   * Waits until `count` bytes may pass, for bytes that are no stream. It may be more than the
   * burst. Calls are served in order, and together get the share of one stream. A cancelled call
   * puts back what it had gathered, and so does one that a quota has no room for.
   */
  async take(count: number, options?: WaitOptions): Promise<void> {
    checkInteger('count', count);
    const { queue, flow } = (this.#takes ??= {
      queue: new SerialQueue('throttle'),
      flow: new Flow(this.#own),
    });
    if (options === undefined && count > 0 && queue.idle && flow.takeWhole(count)) return;
    return queue.run(options, (turn) => takeAll(flow, count, turn));
  }

  /** Reads `source` within the limit. Closing the reader closes the source, not the throttle. */
  reader(source: Source): SourceReader {
    return new ThrottledReader(source, new Flow(this.#own));
  }

  /** Writes to `sink` within the limit. Closing the writer finishes the sink, not the throttle. */
  writer(sink: Sink): SinkWriter {
    return new ThrottledWriter(sink, new Flow(this.#own));
  }

  /** A Web stream that passes bytes on within the limit, uncopied, for `pipeThrough`. */
  transformStream(): TransformStream<Uint8Array, Bytes> {
    return throttledTransform(new Flow(this.#own));
  }

  /**
   * Fails all bytes that wait here or in its children, and all later ones, with a `ClosedError`
   * whose `cause` is `reason`. Can be repeated. To let them through, set the rate to `Infinity`.
   */
  close(reason?: unknown): void {
    this.#share.close(reason);
    this.#own.close(reason);
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

function checkWeight(weight: unknown): number {
  if (typeof weight === 'number' && weight >= LEAST_WEIGHT && weight < Infinity) return weight;
  throw badNumber('weight', `a finite number of ${LEAST_WEIGHT} or more`, weight);
}

async function takeAll(flow: Flow, count: number, turn: Turn): Promise<void> {
  let taken = 0;
  try {
    // Even for no bytes, so that a closed throttle says so.
    do {
      flow.throwIfRefused(count - taken);
      const piece = flow.take(count - taken);
      taken += piece;
      if (piece === 0 && taken < count) await flow.ready(count - taken, turn);
    } while (taken < count);
  } catch (error) {
    flow.giveBack(taken);
    throw error;
  }
}
