import { isDeepStrictEqual } from 'node:util';
import { type Limits, shortestLimit } from './limits.ts';
import type { Observation } from './observe.ts';
import { RateClocks } from './rate-clocks.ts';

/**
 * The clocks of a watch: one for each timeout, one for each direction of `minRate`, and one for a
 * peer that has disconnected unnoticed. Of two that run out together, the earlier one here is
 * reported.
 */
export const CLOCKS = ['write', 'read', 'idle', 'writeRate', 'readRate', 'gone'] as const;

export type Clock = (typeof CLOCKS)[number];

/**
 * The arithmetic of a watch. Whatever changed between two observations is dated at the later one,
 * so no clock runs out early.
 */
export class Clocks {
  limits: Limits;
  #rates: RateClocks | null;
  #received: number;
  #sent: number;
  // Since when the peer has kept us waiting: `undefined` while it does not.
  #idleSince: number | undefined;
  #silentSince: number | undefined;
  #blockedSince: number | undefined;
  #gone = false;

  constructor(limits: Limits, observation: Observation, time: number) {
    this.limits = limits;
    this.#rates = limits.minRate && new RateClocks(limits.minRate);
    this.#received = observation.received;
    this.#sent = observation.sent;
    this.advance(observation, time);
  }

  /** The clocks of the timeouts run on. Those of `minRate` start afresh if it is another. */
  changeLimits(limits: Limits): void {
    const [before, after] = [this.limits.minRate, limits.minRate];
    this.limits = limits;
    if (!isDeepStrictEqual(before, after)) this.#rates = after && new RateClocks(after);
  }

  advance(observation: Observation, time: number): void {
    const { received, sent, input, blocked } = observation;
    // Rounded to save memory: V8 stores a small integer in place, and a fraction in an object of
    // its own.
    const at = Math.ceil(time);
    const read = Math.max(received - this.#received, 0);
    const written = Math.max(sent - this.#sent, 0);
    this.#rates?.advance(observation, at, read, written);

    const listening = input !== 'our turn' && input !== 'ended' && input !== 'gone';
    const waiting = blocked || input !== 'our turn';
    this.#idleSince = waiting ? since(this.#idleSince, read + written, at) : undefined;
    this.#silentSince = listening ? since(this.#silentSince, read, at) : undefined;
    this.#blockedSince = blocked ? since(this.#blockedSince, written, at) : undefined;
    this.#gone = input === 'gone';
    this.#received = received;
    this.#sent = sent;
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
        return this.#rates?.readDueAt ?? Infinity;
      case 'writeRate':
        return this.#rates?.writeDueAt ?? Infinity;
      case 'gone':
        return this.#gone ? this.#idleSince! + shortestLimit(this.limits) : Infinity;
    }
  }
}

function since(before: number | undefined, moved: number, at: number): number {
  return moved > 0 ? at : (before ?? at);
}
