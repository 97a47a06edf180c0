import type { Socket } from 'node:net';
import { Alarm } from '../../cancel/alarm.ts';
import { Fifo } from '../../support/fifo.ts';
import { noop } from '../../support/noop.ts';
import { onClose } from './on-close.ts';

/**
 * The most sockets that linger at once, each with a file descriptor. Past it, the oldest is closed.
 */
const MAX_LINGERING = 256;

/**
 * Sockets that have finished writing, and wait for their peer to close (a "lingering close"). Input
 * that reaches a closed socket resets the connection, and output that the kernel had yet to deliver
 * is lost (RFC 9112, 9.6). So each stays open and discards its input, for up to `lingerTime` ms.
 */
export class LingeringSockets {
  readonly #sockets = new Fifo<Socket>();
  readonly #lingerTime: number;

  constructor(lingerTime: number) {
    this.#lingerTime = lingerTime;
  }

  /** Ends the output of `socket`, and closes it when its peer does or its time is up. */
  add(socket: Socket): void {
    if (this.#sockets.size === MAX_LINGERING) this.#sockets.shift()!.destroy();
    const place = this.#sockets.push(socket);
    const alarm = new Alarm(() => socket.destroy(), { keepAlive: false });
    alarm.setAt(performance.now() + this.#lingerTime);
    onClose(socket, () => {
      alarm.clear();
      this.#sockets.remove(place);
    });
    socket.on('error', noop).resume().end();
  }

  destroyAll(): void {
    for (let socket; (socket = this.#sockets.shift());) socket.destroy();
  }
}
