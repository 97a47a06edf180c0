import type { Socket } from 'node:net';
import { handleCount, nativeHandleOf } from './node-internals.ts';

/**
 * Counts one direction of a connection as it is on the wire, from when it is made. Input that was
 * `unread` then counts too.
 */
export class WireCounter {
  /** Input is on the wire before it reaches a valve, and output only after it has left one. */
  readonly isInput: boolean;
  /** Output has no overhead until TLS or HTTP/2 has the handle, and each count is a native call. */
  isNeeded: boolean;
  readonly #socket: Socket;
  #start: number;
  #hasHandle: boolean;

  constructor(socket: Socket, direction: 'input' | 'output', unread = 0) {
    this.isInput = this.isNeeded = direction === 'input';
    this.#socket = socket;
    this.#hasHandle = nativeHandleOf(socket) !== undefined;
    this.#start = this.#hasHandle ? this.#total - unread : 0;
  }

  /** The bytes so far, or `undefined` if nothing counts them. */
  count(): number | undefined {
    if (!this.isNeeded) return undefined;
    this.#hasHandle ||= nativeHandleOf(this.#socket) !== undefined;
    return this.#hasHandle ? this.#total - this.#start : undefined;
  }

  /** The connection has closed. If it is made again, it counts from 0. */
  reset(): void {
    this.#start = 0;
  }

  get #total(): number {
    return handleCount(this.#socket, this.isInput ? 'bytesRead' : 'bytesWritten');
  }
}
