import { ClosedError, type WaitOptions } from '@x/core';
import { checkDuration, checkOptional, checkOptions } from '@x/core/internal';
import { BothWays, type RelayCounts } from './both-ways.ts';
import { handBack, prepareSide, type RelaySide, reset } from './side.ts';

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

/**
 * Passes bytes both ways between `a` and `b`, until both inputs have ended. Each end is passed on by
 * itself, so a half-close works. If a side fails or is reset, the other gets what came before that,
 * and then a reset. A cancel resets both.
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
  const bothWays = new BothWays(...sides, options.idleTimeout ?? Infinity);
  const { counts } = bothWays;
  try {
    await bothWays.run(options);
    return counts;
  } catch (error) {
    await Promise.all(
      sides.map((side) => (options.preventAbort ? handBack(side) : reset(side, error))),
    );
    throw withCounts(error, counts);
  }
}

/** One error can fail many relays, and can carry the counts of only one. The others wrap it. */
function withCounts(error: unknown, counts: RelayCounts): Error & RelayCounts {
  const canCarry = typeof error === 'object' && Object.isExtensible(error) && !('aToB' in error!);
  const carrier = canCarry
    ? (error as Error)
    : new ClosedError('The relay failed', { cause: error });
  return Object.assign(carrier, counts);
}
