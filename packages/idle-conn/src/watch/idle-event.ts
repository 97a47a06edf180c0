import { TimeoutError } from '@x/core';
import { rateError } from '../min-rate.ts';
import type { Clock } from './clocks.ts';
import type { IdleEvent } from './contract.ts';
import { type Limits, shortestLimit } from './limits.ts';

function idle(direction: IdleEvent['direction'], what: string, timeout: number): IdleEvent {
  const message = `The connection is idle: ${what} for ${timeout} ms`;
  return { direction, error: new TimeoutError(message, { kind: 'idle', timeout }) };
}

/** What to report when `clock` has run out. */
export function idleEvent(clock: Clock, limits: Limits): IdleEvent {
  switch (clock) {
    case 'idle':
      return idle('both', 'nothing moved', limits.idleTimeout);
    case 'read':
      return idle('read', 'the peer sent nothing', limits.readTimeout);
    case 'write':
      return idle('write', 'the peer read nothing', limits.writeTimeout);
    case 'gone':
      return idle('both', 'the peer has gone, and nothing moved', shortestLimit(limits));
    case 'readRate':
      return { direction: 'read', error: rateError("The peer's sending", limits.minRate!) };
    case 'writeRate':
      return { direction: 'write', error: rateError("The peer's reading", limits.minRate!) };
  }
}
