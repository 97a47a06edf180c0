import type { Socket } from 'node:net';
import type { WireCounter } from './account.ts';
import { handleCount, nativeHandleOf } from './node-internals.ts';

/** Counts from when it is made, and input from the start of what is then in the socket's buffer. */
export class HandleCounter implements WireCounter {
  readonly isInput: boolean;
  /** Output has no overhead until TLS or HTTP/2 has the handle, and each count is a native call. */
  isNeeded: boolean;
  readonly #socket: Socket;
  #start: number;
  #hasHandle: boolean;

  constructor(socket: Socket, isInput: boolean) {
    this.isInput = this.isNeeded = isInput;
    this.#socket = socket;
    this.#hasHandle = nativeHandleOf(socket) !== undefined;
    this.#start = !this.#hasHandle ? 0 : this.#total - (isInput ? socket.readableLength : 0);
  }

  count(): number | undefined {
    if (!this.isNeeded) return undefined;
    this.#hasHandle ||= nativeHandleOf(this.#socket) !== undefined;
    return this.#hasHandle ? this.#total - this.#start : undefined;
  }

  reset(): void {
    this.#start = 0;
  }

  get #total(): number {
    return handleCount(this.#socket, this.isInput ? 'bytesRead' : 'bytesWritten');
  }
}
