import type { FifoEntry } from '@x/core/internal';
import { hasReceivedEnd, type InstalledStage, offClose, onClose } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { noop } from '../noop.ts';
import type { Permit } from '../permit.ts';
import { probe } from './probe.ts';

/**
 * One connection's state under the cap, from its arrival to its close, and the permits that it
 * holds.
 */
export class Admission {
  readonly socket: Socket;
  readonly #next: (socket: Socket) => void;
  readonly #onClose: () => void;
  readonly #permits: Permit[] = [];
  #heldAt: number | undefined;
  #controller: AbortController | undefined;
  #stopHolding = noop;
  #stopProbing: (() => void) | undefined;
  /**
   * `'arriving'` until the limiter has said whether there is room. Only `'active'` has a slot.
   * `'released'` has given its slot back and stays open, and `'over'` is closed, refused or
   * disposed of.
   */
  state: 'arriving' | 'waiting' | 'active' | 'exempt' | 'released' | 'over' = 'arriving';
  /** What `clientKey` gave. */
  client: unknown;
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

  /** Aborts at {@link end}. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  /** Keeps `permit` until {@link end}. Returns false if there is none. */
  take(permit: Permit | undefined): boolean {
    if (!permit) return false;
    if (this.state === 'over') permit.release();
    else this.#permits.push(permit);
    return true;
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
  handOver(receiver: (socket: Socket) => void = this.#next): void {
    this.#stopHolding();
    this.#endProbe();
    receiver(this.socket);
  }

  /** Stops waiting and gives its permits back. */
  end(): void {
    offClose(this.socket, this.#onClose);
    this.#endProbe();
    // Without a reason, `abort` would build a costly DOMException.
    this.#controller?.abort('over');
    this.releasePermits();
  }

  releasePermits(): void {
    for (const permit of this.#permits) permit.release();
  }

  #endProbe(): void {
    this.#stopProbing?.();
    this.#stopProbing = undefined;
  }
}
