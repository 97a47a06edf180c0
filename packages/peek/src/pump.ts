import { DecodeError, UnexpectedEndError } from '@x/core';
import { wrongType } from '@x/core/internal';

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
export function pump<Token>(source: Iterable<Token>, sink: TokenSink<Token>): number {
  if (typeof source?.[Symbol.iterator] !== 'function') {
    throw wrongType('source', 'a synchronous iterable of tokens', source);
  }
  if (typeof sink?.step !== 'function') {
    throw wrongType('sink', 'an object with a step method', sink);
  }
  let count = 0;
  let sinkDone = false;
  for (const token of source) {
    if (sinkDone) {
      const message = `The sink was done after ${count} tokens, but the source has more`;
      throw new DecodeError(message, { offset: count });
    }
    sinkDone = sink.step(token);
    if (typeof sinkDone !== 'boolean') throw wrongType("sink.step's result", 'a boolean', sinkDone);
    count++;
  }
  if (sinkDone) return count;
  const message = `The source was done after ${count} tokens, but the sink needs more`;
  throw new UnexpectedEndError(message, { expected: count + 1, available: count });
}
