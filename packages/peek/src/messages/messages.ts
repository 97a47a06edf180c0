import { overLimit, wrongType } from '@x/core/internal';
import { unexpectedEnd } from '../unexpected-end.ts';
import type { StreamWindow } from '../window/stream-window.ts';
import { type Decoder, DecoderRun, notSynchronous, SHORT } from './decoder-run.ts';
import type { MessageFormat } from './message-format.ts';
import { RepeatPace } from './repeat-pace.ts';

/** A batch ends with the message that passes this many bytes. */
const BATCH_SIZE = 16_384;
/** What is taken in beyond a known need, if it is at hand, as a few more fields mostly follow. */
const SLACK = 256;
/**
 * A call that cannot wait may never be made again, so up to here it is not put off. Past this, a run
 * for each chunk would take minutes.
 */
const ALWAYS_TRIED = 2 ** 20;

/** A message in a box, as a step's `null` and `undefined` have meanings of their own. */
export interface Boxed<T> {
  readonly message: T;
}

export function unbox<T>(boxed: Boxed<T> | null): T | null {
  return boxed && boxed.message;
}

/** The steps that give whole messages. They know how far the message at the front has come. */
export class Messages {
  readonly #window: StreamWindow;
  readonly #run: DecoderRun;
  readonly #pace = new RepeatPace();
  #checked: unknown;
  // The last run that had too few bytes. What it needs is still in `#run`.
  #shortAt = -1;
  #shortRevision = 0;
  #shortDecoder: unknown;
  #shortLimit = 0;

  constructor(window: StreamWindow) {
    this.#window = window;
    this.#run = new DecoderRun(window);
  }

  /** An async function is refused unrun, as it would go on reading after its first `await`. */
  check(decode: Decoder<unknown>): void {
    if (decode === this.#checked && decode !== undefined) return;
    if (typeof decode !== 'function') throw wrongType('decode', 'a function', decode);
    if (Symbol.toStringTag in decode && decode[Symbol.toStringTag] === 'AsyncFunction') {
      throw notSynchronous();
    }
    this.#checked = decode;
  }

  /** The step that gives the next message. */
  next<T>(decode: Decoder<T>, format: MessageFormat): Boxed<T> | null | undefined {
    const window = this.#window;
    if (window.pos < window.end && window.position !== this.#shortAt) {
      const message = this.#run.run(decode, format, false);
      if (message !== SHORT) return { message };
      this.#noteShort(decode, format, performance.now());
    }
    return this.#nextSlowly(decode, format);
  }

  /** The step that gives the next message, and those after it that are at hand. */
  nextBatch<T>(decode: Decoder<T>, format: MessageFormat): T[] | null | undefined {
    const window = this.#window;
    const stopAt = window.position + BATCH_SIZE;
    const first = this.next(decode, format);
    if (!first) return first;
    const batch = [first.message];
    try {
      while (window.pos < window.end && window.position < stopAt) {
        const message = this.#run.run(decode, format, false);
        if (message === SHORT) {
          this.#noteShort(decode, format, performance.now());
          break;
        }
        batch.push(message);
      }
    } catch {
      // The next step meets it again, after these messages have been given.
    }
    return batch;
  }

  /** Takes in bytes and runs the decoder, until it has enough or has to wait. */
  #nextSlowly<T>(decode: Decoder<T>, format: MessageFormat): Boxed<T> | null | undefined {
    const window = this.#window;
    const run = this.#run;
    const limit = format.maxMessageLength;
    for (;;) {
      const again = this.#isStillShort();
      const known =
        again && run.needed > 0 && decode === this.#shortDecoder && limit === this.#shortLimit;
      const needed = known ? Math.min(run.needed, limit + 1) : 1;
      if (known && needed > limit && !run.endWouldDo) throw this.#tooLong(limit);
      if (again) window.fill(Math.min(Math.max(needed + SLACK, this.#pace.dueBytes), limit + 1));
      const final = !window.fill(needed);
      const held = window.readableBytes;
      if (final) {
        if (!(format.consumes ? window.atEnd() : window.peekAtEnd())) return undefined;
        if (held === 0) return null;
        if (!run.endWouldDo) throw unexpectedEnd(this.#name(), needed, held);
      } else if (known && needed > limit) {
        throw this.#tooLong(limit);
      }
      const time = performance.now();
      if (again && this.#isPutOff(held, limit, time)) return undefined;
      const message = run.run(decode, format, final);
      if (message !== SHORT) {
        this.#shortAt = -1;
        return { message };
      }
      this.#noteShort(decode, format, time);
    }
  }

  #isStillShort(): boolean {
    const { position, revision } = this.#window;
    return position === this.#shortAt && revision === this.#shortRevision;
  }

  #noteShort(decode: unknown, format: MessageFormat, startedAt: number): void {
    const window = this.#window;
    if (!this.#isStillShort()) this.#pace.nextMessage();
    this.#pace.ranShort(window.readableBytes, startedAt, performance.now());
    this.#shortAt = window.position;
    this.#shortRevision = window.revision;
    this.#shortDecoder = decode;
    this.#shortLimit = format.maxMessageLength;
  }

  /** Whether the next run is not due yet. A wait then ends when it is. */
  #isPutOff(held: number, limit: number, time: number): boolean {
    const { feed } = this.#window;
    const canWait = feed.takesBreaks;
    if (feed.stopped || held > limit || (!canWait && held <= ALWAYS_TRIED)) return false;
    const dueAt = this.#pace.dueAt(held, time);
    if (dueAt > time) feed.wakeAt = dueAt;
    return dueAt > time;
  }

  #name(): string {
    return `The message at offset ${this.#window.position}`;
  }

  #tooLong(limit: number): Error {
    const { needed, endWouldDo } = this.#run;
    const least = endWouldDo ? limit + 1 : needed;
    return overLimit(`${this.#name()}, of at least ${least} bytes,`, limit, 'maxMessageLength');
  }
}
