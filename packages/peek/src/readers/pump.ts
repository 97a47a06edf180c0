import { DecodeError, UnexpectedEndError, type WaitOptions } from '@x/core';
import { nextTurn, TimeSlice, waitFor, wrongType } from '@x/core/internal';
import { noop } from '../noop.ts';

/** Takes one token at a time, such as an encoder or a builder of values. */
export interface TokenSink<Token> {
  /** Takes `token`, and returns whether that was the last one that it needs. */
  step(token: Token): boolean;
}

/**
 * Steps the tokens of `source`, such as a generator over a `Cursor`, into `sink` until both are
 * done. Returns how many there were. The numbers in its errors count tokens, not bytes.
 *
 * @throws UnexpectedEndError if the source is done before the sink.
 * @throws DecodeError if the sink is done before the source, whose iterator is then closed.
 */
export function pump<Token>(source: Iterable<Token>, sink: TokenSink<Token>): number;
/**
 * The same for an async source, such as a generator over a `PeekReader`. Cancelling loses no token
 * and closes nothing: a call with the same source and sink goes on from there, and counts all.
 */
export function pump<Token>(
  source: AsyncIterable<Token>,
  sink: TokenSink<Token>,
  options?: WaitOptions,
): Promise<number>;
export function pump<Token>(
  source: Iterable<Token> | AsyncIterable<Token>,
  sink: TokenSink<Token>,
  options?: WaitOptions,
): number | Promise<number> {
  if (isIterable(source)) {
    const stepper = new Stepper(sink);
    for (const token of source) stepper.step(token);
    return stepper.finish();
  }
  // Everywhere else such a stream is a source of bytes, and its chunks are no tokens.
  if ('getReader' in Object(source)) {
    throw wrongType('source', 'an iterable of tokens: for a stream of them, its values()', source);
  }
  if (typeof source?.[Symbol.asyncIterator] === 'function') return pumpAsync(source, sink, options);
  throw wrongType('source', 'an iterable or async iterable of tokens', source);
}

function isIterable<Token>(source: object): source is Iterable<Token> {
  return typeof (source as Partial<Iterable<Token>> | null)?.[Symbol.iterator] === 'function';
}

/** Counts a sink's tokens, and holds it to being done along with their source. */
class Stepper<Token> {
  readonly sink: TokenSink<Token>;
  #count = 0;
  #done = false;

  constructor(sink: TokenSink<Token>) {
    if (typeof sink?.step !== 'function') {
      throw wrongType('sink', 'an object with a step method', sink);
    }
    this.sink = sink;
  }

  step(token: Token): void {
    if (this.#done) {
      const message = `The sink was done after ${this.#count} tokens, but the source has more`;
      throw new DecodeError(message, { offset: this.#count });
    }
    const done = this.sink.step(token);
    if (typeof done !== 'boolean') throw wrongType("sink.step's result", 'a boolean', done);
    this.#done = done;
    this.#count++;
  }

  finish(): number {
    const count = this.#count;
    if (this.#done) return count;
    const message = `The source was done after ${count} tokens, but the sink needs more`;
    throw new UnexpectedEndError(message, { expected: count + 1, available: count });
  }
}

/** How far an async pump has got. */
interface Progress<Token> {
  readonly iterator: AsyncIterator<Token>;
  readonly stepper: Stepper<Token>;
  /** A `next()` cannot be recalled, so its result is kept. */
  next: Promise<IteratorResult<Token>> | undefined;
}

const cancelledPumps = /* @__PURE__ */ new WeakMap<object, unknown>();

function pumpAsync<Token>(
  source: AsyncIterable<Token>,
  sink: TokenSink<Token>,
  options: WaitOptions | undefined,
): Promise<number> {
  const pumping = waitFor<number>(options, (resolve, reject) => {
    const before = cancelledPumps.get(source) as Progress<Token> | undefined;
    const progress: Progress<Token> = {
      stepper: before && before.stepper.sink === sink ? before.stepper : new Stepper(sink),
      iterator: before?.iterator ?? source[Symbol.asyncIterator](),
      next: before?.next,
    };
    cancelledPumps.delete(source);
    let cancelled = false;
    stepAll(progress, () => cancelled).then(resolve, reject);
    return () => {
      cancelled = true;
      cancelledPumps.set(source, progress);
    };
  });
  return TimeSlice.ofTurn().isUp ? pumping.finally(nextTurn) : pumping;
}

/** Once it is cancelled it leaves `progress` alone, and its result means nothing. */
async function stepAll<Token>(
  progress: Progress<Token>,
  isCancelled: () => boolean,
): Promise<number> {
  const { iterator, stepper } = progress;
  const timeSlice = new TimeSlice();
  while (!isCancelled()) {
    const result = await (progress.next ??= iterator.next());
    if (isCancelled()) break;
    if (result.done) return stepper.finish();
    progress.next = undefined;
    try {
      stepper.step(result.value);
    } catch (error) {
      await (async () => iterator.return?.())().catch(noop);
      throw error;
    }
    if (timeSlice.isUp) await timeSlice.yield();
  }
  return 0;
}
