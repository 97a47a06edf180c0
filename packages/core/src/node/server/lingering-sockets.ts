import type { Socket } from 'node:net';
import { Alarm, now } from '../../cancel/alarm.ts';
import { Fifo } from '../../support/fifo.ts';
import { noop } from '../../support/noop.ts';
import { onClose } from './on-close.ts';

const MAX_LINGERING = 256;

/**
 * Sockets that have said all. Input that meets a closed socket resets the connection, and what the
 * kernel had yet to deliver is lost (RFC 9112, 9.6). So each stays open, discarding input, until
 * its peer closes: for a limited time, and only so many.
 */
export class LingeringSockets {
  readonly #sockets = new Fifo<Socket>();
  readonly #lingerTime: number;

  constructor(lingerTime: number) {
    this.#lingerTime = lingerTime;
  }

  /** Ends the output of `socket`, and sees to its close. */
  add(socket: Socket): void {
    if (this.#sockets.size === MAX_LINGERING) this.#sockets.shift()!.destroy();
    const place = this.#sockets.push(socket);
    const alarm = new Alarm(() => socket.destroy(), { keepAlive: false });
    alarm.setAt(now() + this.#lingerTime);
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
