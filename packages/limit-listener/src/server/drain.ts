import type { WaitOptions } from '@x/core';
import { Alarm, Condition, noop, now } from '@x/core/internal';
import { type Connection, connectionOf, patchMethod, ServerHook } from '@x/core/internal/node';
import type { Server } from 'node:net';
import { speaksHttp } from './server-protocol.ts';
import type { Visit } from './visit.ts';

const LOOK_INTERVAL = 50;
/** How long a connection that has sent nothing, as a browser's spare one, is waited for. */
const PATIENCE_WITH_SILENCE = 1000;

/** Knows when a gate has served all who came in time, and keeps `close` off them until then. */
export class Drain {
  readonly #server: Server;
  readonly #visits: ReadonlyMap<Connection, Visit>;
  /** Accepted in time, but still with an earlier stage, as for a PROXY header. */
  readonly #expected: Set<Connection>;
  readonly #restores: (() => void)[];
  readonly #startedAt = now();
  readonly #alarm = new Alarm(() => this.look(), { keepAlive: false });
  readonly #ended = new Condition();
  #isOver = false;

  constructor(server: Server, visits: ReadonlyMap<Connection, Visit>) {
    const hook = ServerHook.of(server);
    const open = hook.held.filter((socket) => socket.writable).map(connectionOf);
    this.#server = server;
    this.#visits = visits;
    this.#expected = new Set(open.filter((connection) => !visits.has(connection)));
    this.#restores = [hook.spareHeld(), postponeIdleClose(server)];
    this.look();
  }

  /** Whether `connection`, which reaches the gate only now, came in time. */
  letsIn(connection: Connection): boolean {
    return this.#expected.delete(connection);
  }

  async wait(options: WaitOptions | undefined): Promise<void> {
    if (!this.#isOver) await this.#ended.wait(options);
  }

  /** Ends it if all are served. */
  look(): void {
    if (this.#isOver) return;
    if (this.#hasWork()) this.#alarm.setAt(now() + LOOK_INTERVAL);
    else this.end();
  }

  /** Can be repeated. */
  end(): void {
    this.#isOver = true;
    this.#alarm.clear();
    this.#expected.clear();
    for (const restore of this.#restores.splice(0)) restore();
    this.#ended.notify();
  }

  #hasWork(): boolean {
    for (const { accepted } of this.#expected) if (!accepted.destroyed) return true;
    for (const [connection, visit] of this.#visits) {
      if (visit.isUndecided || (visit.state === 'active' && this.#willEnd(connection))) return true;
    }
    return false;
  }

  /** Only HTTP can be brought to an end. Any other client is served once it has been let in. */
  #willEnd({ protocol, accepted }: Connection): boolean {
    if (protocol === 'upgraded' || !speaksHttp(this.#server)) return false;
    return accepted.bytesRead > 0 || now() - this.#startedAt < PATIENCE_WITH_SILENCE;
  }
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
