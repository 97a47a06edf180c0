/// <reference lib="esnext.disposable" preserve="true" />
import type { TimeoutError } from '@x/core';
import type { Socket } from 'node:net';
import type { WatchLimits } from './limits.ts';

/** Why a connection timed out. */
export interface IdleEvent {
  /** Where the peer kept us waiting. `'both'` is `idleTimeout`. */
  readonly direction: 'both' | 'read' | 'write';
  /** Its `kind` is `'rate'` for `minRate`, and otherwise `'idle'`. */
  readonly error: TimeoutError;
}

/** Options of `watchSocket`, `watchServer` and `IdleConn`. */
export interface WatchOptions<Conn = Socket> extends WatchLimits {
  /** Is told once, just before the connection is closed: its addresses can still be read. */
  onIdle?: ((connection: Conn, event: IdleEvent) => void) | undefined;
  /**
   * Only calls `onIdle`, and closes nothing. A limit reports again only after the peer has
   * recovered.
   */
  preventClose?: boolean | undefined;
}

/** The watch on one connection. It ends with the connection, and never keeps the process alive. */
export interface SocketWatch extends Disposable {
  /** The limits in force, to read or to hand back to `setLimits` later. */
  readonly limits: Readonly<WatchLimits>;
  /**
   * Milliseconds until it times out if the peer does nothing more. It is 0 once it has, and
   * `Infinity` while no clock runs: the limits are lifted, it is our turn, or the watch has ended.
   */
  readonly timesOutIn: number;
  /** The same as a time of day, or `null` while no clock runs. */
  readonly timesOutAt: Date | null;
  /** Changes the limits that are given, keeps the others, and starts all clocks afresh. */
  setLimits(limits: WatchLimits): void;
  /** Stops watching, and leaves the connection open. Can be repeated. */
  dispose(): void;
}
