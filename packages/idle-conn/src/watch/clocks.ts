import { RateMeter } from '../min-rate.ts';
import type { Limits } from './limits.ts';
import type { Observation } from './observe.ts';

/** The clocks of a watch. Of two that run out together, the earlier one here is blamed. */
export const CLOCKS = ['write', 'read', 'idle', 'writeRate', 'readRate'] as const;

export type Clock = (typeof CLOCKS)[number];

/** The kernel takes output in bursts of up to this, which the peer then needs time to read. */
const SEND_BUFFER = 4 * 2 ** 20;

/**
 * The arithmetic of a watch. Whatever changed between two observations is dated at the later one,
 * so no clock runs out early.
 */
export class Clocks {
  readonly limits: Limits;
  #received: number;
  #sent: number;
  #observedAt = 0;
  // Since when the peer has kept us waiting: `undefined` while it does not.
  #idleSince: number | undefined;
  #silentSince: number | undefined;
  #blockedSince: number | undefined;
  /** Lives for as long as input is expected. */
  #readRate: RateMeter | undefined;
  #writeRate: RateMeter | undefined;

  constructor(limits: Limits, observation: Observation, time: number) {
    this.limits = limits;
    this.#received = observation.received;
    this.#sent = observation.sent;
    this.advance(observation, time);
  }

  advance({ received, sent, input, blocked }: Observation, time: number): void {
    // Whole numbers are stored in place, and fractions each in an object of their own.
    const at = Math.ceil(time);
    const read = Math.max(received - this.#received, 0);
    const written = Math.max(sent - this.#sent, 0);
    const { minRate } = this.limits;
    if (minRate) {
      const elapsed = at - this.#observedAt;
      this.#writeRate ??= new RateMeter(minRate, SEND_BUFFER);
      this.#writeRate.record(blocked && this.#blockedSince !== undefined ? elapsed : 0, written);
      const waited = this.#readRate ? elapsed : 0;
      const expecting = input === 'expected' && !blocked;
      this.#readRate = expecting ? (this.#readRate ?? new RateMeter(minRate)) : undefined;
      // Output counts too: a peer that is taking a long answer has no reason to send.
      this.#readRate?.record(waited, read + written);
    }

    const listening = input === 'expected' || input === 'optional';
    const waiting = blocked || input !== 'our turn';
    this.#idleSince = waiting ? since(this.#idleSince, read + written, at) : undefined;
    this.#silentSince = listening ? since(this.#silentSince, read, at) : undefined;
    this.#blockedSince = blocked ? since(this.#blockedSince, written, at) : undefined;
    this.#received = received;
    this.#sent = sent;
    this.#observedAt = at;
  }

  /** When `clock` runs out if nothing changes: `Infinity` while it stands still. */
  dueAt(clock: Clock): number {
    switch (clock) {
      case 'idle':
        return (this.#idleSince ?? Infinity) + this.limits.idleTimeout;
      case 'read':
        return (this.#silentSince ?? Infinity) + this.limits.readTimeout;
      case 'write':
        return (this.#blockedSince ?? Infinity) + this.limits.writeTimeout;
      case 'readRate':
        return this.#observedAt + (this.#readRate?.remaining ?? Infinity);
      case 'writeRate':
        if (this.#blockedSince === undefined) return Infinity;
        return this.#observedAt + (this.#writeRate?.remaining ?? Infinity);
    }
  }
}

function since(before: number | undefined, moved: number, at: number): number {
  return moved > 0 ? at : (before ?? at);
}
