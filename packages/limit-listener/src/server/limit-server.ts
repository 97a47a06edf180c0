/// <reference lib="esnext.disposable" preserve="true" />
import type { Server, Socket } from 'node:net';
import type { LimiterLike } from '../limiter-like.ts';
import type { Limiter } from '../limiter.ts';
import type { LimitedConnection } from './admission.ts';
import type { DrainOptions, DrainResult } from './drain.ts';
import { LimitStage } from './limit-stage.ts';
import { type LimitServerOptions, type ServerLimits, settingsOf } from './options.ts';

/** The cap on one server. Its counts are that server's own, also when the limiter is shared. */
export interface ServerLimit<L extends LimiterLike = LimiterLike> extends Disposable {
  /** The limiter's cap. */
  readonly max: number;
  /** How many connections hold a slot. */
  readonly active: number;
  /** How many connections wait for one. */
  readonly waiting: number;
  /** How many connections have been let in. */
  readonly admitted: number;
  /** How many have been turned away. */
  readonly refused: number;
  /** How many closed while they waited: the client left, or the server was closed. */
  readonly abandoned: number;
  /** The milliseconds that the admitted connections waited, added up. */
  readonly timeWaited: number;
  /** The limits in force. */
  readonly limits: Readonly<Record<keyof ServerLimits, number>>;
  /** The connections that wait or are open now, in the order that they came. */
  connections(): LimitedConnection[];
  /**
   * Changes the limits that are given and keeps the others. They apply to the connections that are
   * open or waiting too: those who wait may be let in or refused, and none that was let in is
   * closed. If it throws, nothing has changed.
   *
   * @returns What {@link setMax} does, if `max` is given.
   */
  setLimits(limits: ServerLimits): ReturnType<L['setMax']> | undefined;
  /** Changes the limiter's cap, for all who share it. Lowering it evicts nobody. */
  setMax(max: number): ReturnType<L['setMax']>;
  /**
   * Gives back the slot of a long-lived connection, such as a WebSocket, which stays open. `socket`
   * is whichever you hold: `req.socket`, a `TLSSocket`, or the socket of an HTTP/2 session or
   * open request. It does nothing to a connection that holds no slot.
   */
  release(socket: Socket): void;
  /**
   * Refuses new clients from now on, serves those who wait within the cap, and ends HTTP keep-alive.
   * It resolves once nobody waits and the HTTP connections that were not released have been answered
   * and closed, or at `timeout`, when those who still wait are refused. `signal` ends only this call.
   *
   * Meanwhile `server.close()` stops the listening and cuts nobody off. Call it right after this
   * one, and new clients go to another process instead of being refused.
   *
   * @returns How it ended. The `void` lets the promise be used as a `Promise<void>`.
   */
  drain(options: DrainOptions): Promise<DrainResult & void>;
  /** Without options it can only finish, and resolves to nothing. */
  drain(options?: DrainOptions): Promise<void>;
  /**
   * Lets in everyone who waits, gives back this server's slots and restores the server. A limiter
   * that was passed in stays open. Can be repeated.
   */
  dispose(): void;
}

/**
 * Caps the connections that a net, tls, http, https or http2 server serves at once, before or after
 * it listens. The rest wait and are served in order, with the bytes that they sent meanwhile.
 * Connections that are already open are not counted.
 *
 * A waiting client is an accepted socket and holds a file descriptor, since Node cannot leave it in
 * the kernel's backlog. `maxWaiting` bounds that.
 *
 * @example
 * ```ts
 * import { limitServer } from '@x/limit-listener';
 * import { createServer } from 'node:http';
 *
 * const server = createServer((request, response) => response.end(request.url));
 * limitServer(server, { max: 128, waitTimeout: 10_000 });
 * ```
 */
export function limitServer<L extends LimiterLike = Limiter>(
  server: Server,
  options: LimitServerOptions<L>,
): ServerLimit<L> {
  return new LimitStage(server, settingsOf(options)) as ServerLimit as ServerLimit<L>;
}
