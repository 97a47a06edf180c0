import type { WaitOptions } from '@x/core';
import { Alarm, Condition, nextTurn, now } from '@x/core/internal';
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

const CHECK_INTERVAL = 50;
/** How long a connection without a request, as a browser's spare one, may be silent. */
const MAX_SILENCE = 1000;

/** Knows when a gate has served all who came in time, and keeps `close` off them until then. */
export class Drain {
  readonly #server: Server;
  readonly #admissions: LongLivedMap<Connection, Admission>;
  /** Accepted in time, but still with a mux or an earlier stage, as for a PROXY header. */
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

  /** Whether `connection`, which reaches the gate only now, came in time. */
  letsIn(connection: Connection): boolean {
    return this.#expected.delete(connection);
  }

  async wait(options: WaitOptions | undefined): Promise<void> {
    if (!this.#isOver) await this.#ended.wait(options);
  }

  /** A visit has changed. One look does for all that change in a turn. */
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
    if (this.#hasWork()) this.#alarm.setAt(now() + CHECK_INTERVAL);
    else this.end();
  }

  #hasWork(): boolean {
    let found = this.#awaitsExpected();
    // To the last, so that all silences are timed at once.
    for (const [connection, admission] of this.#admissions) {
      if (admission.isUndecided || (admission.isBeingServed && this.#willEnd(connection)))
        found = true;
    }
    return found;
  }

  /** One that has gone to another server behind the mux is neither held nor approaching. */
  #awaitsExpected(): boolean {
    if (this.#expected.size === 0) return false;
    const { held, heldByMuxes } = ServerHook.of(this.#server);
    const isExpected = (connection: Connection): boolean =>
      this.#expected.has(connection) && !connection.accepted.destroyed;
    const atMux = heldByMuxes.map(connectionOf).filter(isExpected);
    const speaking = atMux.filter((connection) => !this.#hasFallenSilent(connection));
    return speaking.length > 0 || held.map(connectionOf).some(isExpected);
  }

  /** Only HTTP can be brought to an end. Any other client is served once it has been let in. */
  #willEnd(connection: Connection): boolean {
    if (connection.protocol === 'upgraded' || !speaksHttp(this.#server)) return false;
    return hasBegunRequest(connection) || !this.#hasFallenSilent(connection);
  }

  #hasFallenSilent(connection: Connection): boolean {
    if (connection.readHolds > 0) return false;
    const { bytesRead } = connection.accepted;
    let silence = this.#silences.get(connection);
    if (silence?.bytesRead !== bytesRead) {
      this.#silences.set(connection, (silence = { bytesRead, since: now() }));
    }
    return now() - silence.since >= MAX_SILENCE;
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
 * @returns A function that restores the server, and makes up for a call that it has missed.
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
