import type { WaitOptions } from '@x/core';
import { Alarm, Condition, nextTurn } from '@x/core/internal';
import {
  type Connection,
  connectionOf,
  patchMethod,
  type LongLivedMap,
  ServerHook,
} from '@x/core/internal/node';
import type { Server } from 'node:net';
import { noop } from '../noop.ts';
import { speaksHttp } from './server-protocol.ts';
import type { Admission } from './admission.ts';

/** Milliseconds between two checks of whether the drain is over. */
const CHECK_INTERVAL = 50;
/**
 * Milliseconds that a drain waits for a silent connection with no request, such as a browser's
 * spare one.
 */
const MAX_SILENCE = 1000;

/**
 * One drain of a server. It is over once all clients that connected before it began have been
 * served. Until then the server's `close` disconnects none of them.
 */
export class Drain {
  readonly #server: Server;
  readonly #admissions: LongLivedMap<Connection, Admission>;
  /**
   * Accepted before the drain began, but still with a mux or an earlier stage, as for a PROXY
   * header.
   */
  readonly #expected: Set<Connection>;
  readonly #restores: (() => void)[];
  /** Of connections without a request: how much each had sent, and when that was first seen. */
  readonly #silences = new WeakMap<Connection, { bytesRead: number; since: number }>();
  readonly #alarm = new Alarm(() => this.#check(), { keepAlive: false });
  readonly #ended = new Condition();
  #isCheckDue = false;
  #isOver = false;

  constructor(server: Server, admissions: LongLivedMap<Connection, Admission>) {
    const hook = ServerHook.of(server);
    const open = [...hook.held, ...hook.heldByMuxes]
      .filter((socket) => socket.writable)
      .map(connectionOf);
    this.#server = server;
    this.#admissions = admissions;
    this.#expected = new Set(open.filter((connection) => !admissions.has(connection)));
    this.#restores = [hook.beginDrain(), postponeIdleClose(server)];
    this.#check();
  }

  /** Whether `connection`, which reaches the cap only now, was accepted before the drain began. */
  letsIn(connection: Connection): boolean {
    return this.#expected.delete(connection);
  }

  async wait(options: WaitOptions | undefined): Promise<void> {
    if (!this.#isOver) await this.#ended.wait(options);
  }

  /**
   * Call it when an admission changes state. All calls in one turn of the event loop share a check.
   */
  checkSoon(): void {
    if (this.#isCheckDue || this.#isOver) return;
    this.#isCheckDue = true;
    nextTurn(() => {
      this.#isCheckDue = false;
      this.#check();
    });
  }

  /** Can be repeated. */
  end(): void {
    this.#isOver = true;
    this.#alarm.clear();
    this.#expected.clear();
    for (const restore of this.#restores.splice(0)) restore();
    this.#ended.notify();
  }

  /** Ends it if all are served. */
  #check(): void {
    if (this.#isOver) return;
    if (this.#hasWork()) this.#alarm.setAt(performance.now() + CHECK_INTERVAL);
    else this.end();
  }

  #hasWork(): boolean {
    let found = this.#awaitsExpected();
    // No early exit: `#willEnd` starts timing each silent connection, and those times must overlap.
    for (const [connection, admission] of this.#admissions) {
      if (admission.isUndecided || (admission.isBeingServed && this.#willEnd(connection)))
        found = true;
    }
    return found;
  }

  /**
   * Whether an expected connection may still come. One that a mux gave to another server will not.
   */
  #awaitsExpected(): boolean {
    if (this.#expected.size === 0) return false;
    const { held, heldByMuxes } = ServerHook.of(this.#server);
    const isExpected = (connection: Connection): boolean =>
      this.#expected.has(connection) && !connection.accepted.destroyed;
    const atMux = heldByMuxes.map(connectionOf).filter(isExpected);
    const speaking = atMux.filter((connection) => !this.#hasFallenSilent(connection));
    return speaking.length > 0 || held.map(connectionOf).some(isExpected);
  }

  /**
   * Whether to wait for `connection` to close. Only HTTP can be asked to, so any other client
   * counts as served once it is let in.
   */
  #willEnd(connection: Connection): boolean {
    if (connection.protocol === 'upgraded' || !speaksHttp(this.#server)) return false;
    return hasBegunRequest(connection) || !this.#hasFallenSilent(connection);
  }

  #hasFallenSilent(connection: Connection): boolean {
    if (connection.readHolds > 0) return false;
    const { bytesRead } = connection.accepted;
    let silence = this.#silences.get(connection);
    if (silence?.bytesRead !== bytesRead) {
      this.#silences.set(connection, (silence = { bytesRead, since: performance.now() }));
    }
    return performance.now() - silence.since >= MAX_SILENCE;
  }
}

/** Whether a request has begun. A TLS handshake is none, nor is the preface of HTTP/2. */
function hasBegunRequest({ protocol, exchanges, answeredAt, socket }: Connection): boolean {
  if (protocol === 'http2') return exchanges !== undefined || answeredAt !== undefined;
  return protocol === 'http1' || socket.bytesRead > 0;
}

/**
 * An HTTP server's `close` destroys the connections that are between requests, however briefly, and
 * so fails the requests that are on their way.
 *
 * @returns A function that restores the server, and makes the call that was put off, if any.
 */
function postponeIdleClose(server: Server & { closeIdleConnections?(): void }): () => void {
  if (!server.closeIdleConnections) return noop;
  let isDue = false;
  const restore = patchMethod(server, 'closeIdleConnections', () => () => void (isDue = true));
  return () => {
    restore();
    if (isDue) server.closeIdleConnections?.();
  };
}
