import { type FifoEntry, noop, now } from '@x/core/internal';
import {
  connectionOf,
  hasReceivedEnd,
  joinBufferedChunks,
  offClose,
  onClose,
  patchMethod,
  replayEnd,
} from '@x/core/internal/node';
import type { Socket } from 'node:net';
import type { Permit } from '../permit.ts';
import { probe } from './probe.ts';

/** A buffered chunk costs some 200 bytes however short it is, so they are joined after this many. */
const MAX_LOOSE_CHUNKS = 32;

/** One connection's way through the gate, and what it holds meanwhile. */
export class Visit {
  readonly socket: Socket;
  readonly #next: (socket: Socket) => void;
  readonly #onClose: () => void;
  readonly #permits: Permit[] = [];
  #heldAt: number | undefined;
  #controller: AbortController | undefined;
  #unhold = noop;
  #stopProbing: (() => void) | undefined;
  /** `'arriving'` until the limiter has said whether there is room. Only `'active'` has a slot. */
  state: 'arriving' | 'waiting' | 'active' | 'exempt' | 'released' | 'over' = 'arriving';
  client: unknown;
  /** Set while it waits for its own client's other connections. */
  placeOverClientCap: FifoEntry<Visit> | undefined;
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
    return this.#heldAt === undefined ? 0 : now() - this.#heldAt;
  }

  /** Aborts when the visit is over. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  /** Keeps `permit`, if it is one, until the visit is over. Returns whether it was. */
  take(permit: Permit | undefined): boolean {
    if (!permit) return false;
    if (this.state === 'over') permit.release();
    else this.#permits.push(permit);
    return true;
  }

  /**
   * Starts the wait. The end of the input is kept from the stream meanwhile: its `'end'` event
   * would come before the server listens for it or, behind unread bytes, too late for `onEnd`.
   */
  hold(onEnd: () => void): void {
    this.#heldAt = now();
    const connection = connectionOf(this.socket);
    // An idle watch further out must not blame the client for this silence.
    connection.readHolds++;
    // A mux or another stage may have had it for a while.
    this.inputEnded = hasReceivedEnd(this.socket);
    let chunks = 0;
    const restorePush = patchMethod(this.socket, 'push', (push) => (...args) => {
      if (++chunks % MAX_LOOSE_CHUNKS === 0) joinBufferedChunks(this.socket);
      if (args[0] !== null) return push.apply(this.socket, args);
      this.inputEnded = true;
      onEnd();
      return false;
    });
    this.#unhold = () => {
      connection.readHolds--;
      restorePush();
    };
  }

  /** Calls `onLeft` if its HTTP/1 client, whose input has ended, turns out to be gone. */
  probe(onLeft: () => void): void {
    this.#stopProbing ??= probe(this.socket, onLeft);
  }

  /** Gives the socket to the server, or else to `receiver`, as if it had never been held. */
  handOver(receiver: (socket: Socket) => void = this.#next): void {
    this.#unhold();
    this.#endProbe();
    if (this.inputEnded) replayEnd(this.socket);
    receiver(this.socket);
  }

  /** Stops waiting and gives its permits back. */
  letGo(): void {
    offClose(this.socket, this.#onClose);
    this.#endProbe();
    // A reason spares the making of a DOMException.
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
