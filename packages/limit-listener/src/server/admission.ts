import { Alarm, type FifoEntry } from '@x/core/internal';
import { hasReceivedEnd, type InstalledStage, offClose, onClose } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { noop } from '../noop.ts';
import type { Permit } from '../permit.ts';
import { probe } from './probe.ts';

/** One connection of a limited server, as it was when it was listed. */
export interface LimitedConnection {
  /**
   * The socket that the server's handlers see: under TLS the `TLSSocket`, once it has been let in.
   * Destroying it frees its place.
   */
  readonly socket: Socket;
  /** As in a `Refusal`. `clientKey` is not asked about an exempt connection. */
  readonly client: unknown;
  /** Only `'active'` holds a slot. `'released'` has given its slot back by `release`. */
  readonly state: 'waiting' | 'active' | 'exempt' | 'released';
  /** When it came into that state. */
  readonly since: Date;
}

/**
 * One connection's state under the cap, from its arrival to its close, and the permits that it
 * holds.
 */
export class Admission {
  readonly socket: Socket;
  readonly #next: (socket: Socket) => void;
  readonly #onClose: () => void;
  #heldAt: number | undefined;
  #controller: AbortController | undefined;
  #waitAlarm: Alarm | undefined;
  #stopHolding: (isDisposed: boolean) => void = noop;
  #stopProbing: (() => void) | undefined;
  /**
   * `'arriving'` until the limiter has said whether there is room. Only `'active'` has a slot.
   * `'released'` has given its slot back and stays open, and `'over'` is closed, refused or
   * disposed of.
   */
  state: 'arriving' | 'waiting' | 'active' | 'exempt' | 'released' | 'over' = 'arriving';
  /** When it came into that state, as `Date.now` gives it. */
  since: number = Date.now();
  /** What `clientKey` gave. */
  client: unknown;
  /** Its permit under `maxPerClient`, which it needs before it may wait for a slot. */
  clientPermit: Permit | undefined;
  /** Its permit under `max`. */
  slot: Permit | undefined;
  /** The answer of a limiter that it waits for. A permit that any other brings is not wanted. */
  awaited: Promise<Permit | undefined> | undefined;
  /** Its place among those that wait because their client is at `maxPerClient`. */
  placeOverClientCap: FifoEntry<Admission> | undefined;
  /** Whether the client's FIN came while it was held. */
  inputEnded = false;

  constructor(socket: Socket, next: (socket: Socket) => void, whenClosed: () => void) {
    this.socket = socket;
    this.#next = next;
    onClose(socket, (this.#onClose = whenClosed));
  }

  /** Whether it has yet to be let in or turned away. */
  get isUndecided(): boolean {
    return this.state === 'arriving' || this.state === 'waiting';
  }

  /** Whether it has been let in, and not released as one that may stay for good. */
  get isBeingServed(): boolean {
    return this.state === 'active' || this.state === 'exempt';
  }

  /** Milliseconds since {@link hold}. */
  get waited(): number {
    return this.#heldAt === undefined ? 0 : performance.now() - this.#heldAt;
  }

  /** Aborts at {@link leaveLine}. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  /** Withdraws from the limiter that it waits for, if any. */
  leaveLine(): void {
    // Without a reason, `abort` would build a costly DOMException.
    this.#controller?.abort('over');
    this.#controller = this.awaited = undefined;
  }

  /** Calls `onTimeout` once it has been held for `timeout` in all. A later call moves that time. */
  limitWait(timeout: number, onTimeout: () => void): void {
    if (timeout !== Infinity) this.#waitAlarm ??= new Alarm(onTimeout, { keepAlive: false });
    this.#waitAlarm?.setAt(this.#heldAt! + timeout);
  }

  /** Starts the wait. `onEnd` is called if the client's input ends meanwhile. */
  hold(stage: InstalledStage, onEnd: () => void): void {
    this.#heldAt = performance.now();
    this.inputEnded = hasReceivedEnd(this.socket);
    this.#stopHolding = stage.holdInput(this.socket, () => {
      this.inputEnded = true;
      onEnd();
    });
  }

  /** Calls `onLeft` if its HTTP/1 client, whose input has ended, turns out to be gone. */
  probe(onLeft: () => void): void {
    this.#stopProbing ??= probe(this.socket, onLeft);
  }

  /** Gives the socket to the server, or else to `receiver`, as if it had never been held. */
  handOver(isDisposed: boolean, receiver: (socket: Socket) => void = this.#next): void {
    this.#stopHolding(isDisposed);
    this.#stopTimers();
    receiver(this.socket);
  }

  /** Stops waiting and gives its permits back. */
  end(): void {
    offClose(this.socket, this.#onClose);
    this.#stopTimers();
    this.leaveLine();
    this.releasePermits();
  }

  releasePermits(): void {
    this.clientPermit?.release();
    this.slot?.release();
  }

  #stopTimers(): void {
    this.#waitAlarm?.clear();
    this.#stopProbing?.();
    this.#stopProbing = this.#waitAlarm = undefined;
  }
}
