import { Lingerers } from '@x/core/internal/node';
import type { Socket } from 'node:net';

const RESPONSE =
  'HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nContent-Length: 0\r\n\r\n';
const LINGER_TIME = 1000;

/** Sends 503s. They linger by themselves, so that a flood of them cuts no download short. */
export class UnavailableResponder {
  readonly #lingerers = new Lingerers(LINGER_TIME);

  respond(socket: Socket): void {
    socket.write(RESPONSE);
    this.#lingerers.add(socket);
  }

  dispose(): void {
    this.#lingerers.destroyAll();
  }
}
