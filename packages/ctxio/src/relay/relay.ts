import { ClosedError, TimeoutError, type WaitOptions } from '@x/core';
import {
  Alarm,
  checkDuration,
  checkOptional,
  checkOptions,
  isInterruption,
  SerialQueue,
  transfer,
  type Turn,
} from '@x/core/internal';
import { handBack, prepareSide, type RelaySide, reset, type Side } from './side.ts';

/** Options of {@link relay}. `timeout` is for the whole relay. */
export interface RelayOptions extends WaitOptions {
  /**
   * Milliseconds in which no byte moves either way, after which it fails with a `TimeoutError` of
   * kind `'idle'`. Time in which a throttle holds bytes back does not count. Default: no limit.
   */
  idleTimeout?: number | undefined;
  /** On failure, hands both sides back at their first byte not passed on, instead of resetting them. */
  preventAbort?: boolean | undefined;
}

/** How many bytes each side of a relay was given. The error of a failed relay has these too. */
export interface RelayCounts {
  aToB: number;
  bToA: number;
}

/**
 * Passes bytes both ways between `a` and `b`, until both inputs have ended. Each end is passed on by
 * itself, so a half-close works. If a side fails or is reset, or the relay is cancelled, both are reset.
 *
 * @example
 * ```ts no-run
 * import { relay } from '@x/ctxio';
 * import { connect, createServer } from 'node:net';
 *
 * createServer({ allowHalfOpen: true }, (client) => {
 *   relay(client, connect(5432, '127.0.0.1'), { idleTimeout: 60_000 }).then(console.log, console.error);
 * }).listen(6432);
 * ```
 */
export async function relay(
  a: RelaySide,
  b: RelaySide,
  options: RelayOptions = {},
): Promise<RelayCounts> {
  checkOptions(options);
  for (const name of ['timeout', 'idleTimeout'] as const) {
    if (options[name] !== undefined) checkDuration(name, options[name]);
  }
  checkOptional('signal', options.signal, 'AbortSignal');
  checkOptional('preventAbort', options.preventAbort, 'boolean');
  const [takeA, takeB] = [prepareSide('a', a), prepareSide('b', b)];
  if (a === b) throw new TypeError('b must not be a: to echo, use copy(a, a)');
  const sides = [takeA(), takeB()] as const;
  const counts = { aToB: 0, bToA: 0 };
  try {
    await moveBothWays(...sides, counts, options);
    return counts;
  } catch (error) {
    await Promise.all(
      sides.map((side) => (options.preventAbort ? handBack(side) : reset(side, error))),
    );
    throw withCounts(error, counts);
  }
}

/** Settles only when both directions have stopped, so that `counts` is final. */
async function moveBothWays(
  a: Side,
  b: Side,
  counts: RelayCounts,
  options: RelayOptions,
): Promise<void> {
  const { idleTimeout = Infinity } = options;
  // The queue turns the signal, both timeouts and a direction's failure into one signal.
  const queue = new SerialQueue('relay');
  const onIdle = (): void => {
    if (a.transport.isHeldBack || b.transport.isHeldBack) restartIdleClock();
    else queue.interrupt(idleError(idleTimeout));
  };
  const idle = new Alarm(onIdle, { afterIo: true, keepAlive: true });
  const restartIdleClock = (): void => {
    if (idleTimeout !== Infinity) idle.setAt(performance.now() + idleTimeout);
  };
  let failure: { readonly error: unknown } | undefined;

  async function move(from: Side, to: Side, way: keyof RelayCounts, turn: Turn): Promise<void> {
    // A side that works off what it has buffered is not silent either.
    const stopWatching = to.writer.watch({ onProgress: restartIdleClock });
    try {
      await transfer(from.reader, to.writer, turn, (count) => {
        counts[way] = count;
        restartIdleClock();
      });
      from.transport.throwIfEndWasReset();
      restartIdleClock();
      // Flushed first: a socket that has begun to end its output can no longer be reset.
      await to.writer.flush(turn);
      await to.writer.close(turn);
    } catch (error) {
      if (isInterruption(error)) counts[way] = Math.max(counts[way], error.bytesWritten ?? 0);
      failure ??= { error };
      queue.interrupt(error);
    } finally {
      stopWatching();
    }
  }

  restartIdleClock();
  try {
    await queue.run(options, async (turn) => {
      await Promise.all([move(a, b, 'aToB', turn), move(b, a, 'bToA', turn)]);
      if (failure) throw failure.error;
    });
  } finally {
    idle.clear();
  }
}

function idleError(timeout: number): TimeoutError {
  return new TimeoutError(`No bytes moved either way for ${timeout} ms`, { kind: 'idle', timeout });
}

/** One error can fail many relays, and can carry the counts of only one. The others wrap it. */
function withCounts(error: unknown, counts: RelayCounts): Error & RelayCounts {
  const canCarry = typeof error === 'object' && Object.isExtensible(error) && !('aToB' in error!);
  const carrier = canCarry
    ? (error as Error)
    : new ClosedError('The relay failed', { cause: error });
  return Object.assign(carrier, counts);
}
