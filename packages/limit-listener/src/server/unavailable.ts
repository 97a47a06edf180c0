import { Alarm, Fifo, now } from '@x/core/internal';
import type { Socket } from 'node:net';

const RESPONSE =
  'HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nContent-Length: 0\r\n\r\n';
const LINGER_TIME = 1000;
const MAX_LINGERING = 256;

/**
 * Sends 503s. Closing a socket with unread input resets it, which can cost the client the response.
 * So each one lingers, discarding input, until the client closes it: briefly, and only so many.
 */
export class UnavailableResponder {
  readonly #lingering = new Fifo<Socket>();

  respond(socket: Socket): void {
    if (this.#lingering.size === MAX_LINGERING) this.#lingering.shift()!.destroy();
    const place = this.#lingering.push(socket);
    const alarm = new Alarm(() => socket.destroy(), { keepAlive: false });
    alarm.setAt(now() + LINGER_TIME);
    socket.once('close', () => {
      alarm.clear();
      this.#lingering.remove(place);
    });
    socket.resume().end(RESPONSE);
  }

  dispose(): void {
    for (let socket; (socket = this.#lingering.shift());) socket.destroy();
  }
}
