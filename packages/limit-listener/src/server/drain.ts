import type { WaitOptions } from '@x/core';
import { Alarm, nextTurn, waitFor } from '@x/core/internal';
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

/** Options of `drain`. At `timeout` it refuses those who still wait, and resolves. */
export interface DrainOptions extends WaitOptions {
  /** Also waits for raw, upgraded and released connections to close. Nothing asks them to. */
  waitForAll?: boolean | undefined;
  /** Closes the connections that remain when it resolves, at `timeout` or before. */
  closeRemaining?: boolean | undefined;
}

/** How a drain ended. */
export interface DrainResult {
  /** Whether all that it waited for had been served. */
  readonly finished: boolean;
  /**
   * How many connections were still open or waiting, before it refused or closed any. Those that it
   * does not wait for count too.
   */
  readonly remaining: number;
}

/** A call of `drain` that has yet to resolve. */
interface Caller {
  readonly waitForAll: boolean;
  readonly resolve: (result: DrainResult) => void;
}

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
  readonly #callers = new Set<Caller>();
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

  /** Resolves when it is over. With `waitForAll`, not before the other connections have closed. */
  wait(options: DrainOptions | undefined): Promise<DrainResult> {
    return waitFor(options, (resolve) => {
      const caller = { waitForAll: options?.waitForAll ?? false, resolve };
      this.#callers.add(caller);
      if (this.#isOver) this.#check();
      return () => void this.#callers.delete(caller);
    });
  }

  /** How things stand now. */
  result(waitForAll = false): DrainResult {
    return { finished: !this.#hasWork(waitForAll), remaining: this.remaining().length };
  }

  /** The connections that are open or waiting, here or at an earlier stage of the server. */
  remaining(): Connection[] {
    const held = ServerHook.of(this.#server).held.filter((socket) => socket.writable);
    const all = new Set([...this.#admissions.keys(), ...held.map(connectionOf)]);
    return [...all].filter(({ socket }) => !socket.destroyed);
  }

  /**
   * Call it when an admission changes state. All calls in one turn of the event loop share a check.
   */
  checkSoon(): void {
    if (this.#isCheckDue || this.#isIdle) return;
    this.#isCheckDue = true;
    nextTurn(() => {
      this.#isCheckDue = false;
      this.#check();
    });
  }

  /** Only callers who wait for all go on waiting. Can be repeated. */
  end(): void {
    this.#answer(({ waitForAll }) => !waitForAll);
    this.#isOver = true;
    this.#expected.clear();
    for (const restore of this.#restores.splice(0)) restore();
    if (this.#isIdle) this.#alarm.clear();
  }

  /** Ends it for all callers. */
  dispose(): void {
    this.#answer(() => true);
    this.end();
  }

  get #isIdle(): boolean {
    return this.#isOver && this.#callers.size === 0;
  }

  #answer(isDue: (caller: Caller) => boolean): void {
    for (const caller of this.#callers) {
      if (!isDue(caller)) continue;
      this.#callers.delete(caller);
      caller.resolve(this.result(caller.waitForAll));
    }
  }

  /** Ends it if all are served. */
  #check(): void {
    if (!this.#isOver && !this.#hasWork(false)) this.end();
    if (this.#isOver) this.#answer(({ waitForAll }) => !waitForAll || !this.#hasWork(true));
    this.#alarm.setAt(this.#isIdle ? Infinity : performance.now() + CHECK_INTERVAL);
  }

  #hasWork(waitForAll: boolean): boolean {
    let found = this.#awaitsExpected();
    // No early exit: `#awaits` starts timing each silent connection, and those times must overlap.
    for (const [connection, admission] of this.#admissions) {
      if (this.#awaits(connection, admission, waitForAll)) found = true;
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
   * Whether to wait for `connection`. Only HTTP can be asked to close, so by default any other client
   * counts as served once it is let in.
   */
  #awaits(connection: Connection, admission: Admission, waitForAll: boolean): boolean {
    if (admission.isUndecided) return true;
    const isHttp = connection.protocol !== 'upgraded' && speaksHttp(this.#server);
    if (!isHttp || !admission.isBeingServed) return waitForAll;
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
